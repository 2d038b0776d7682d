/** The one policy for sources and boundary data that change abruptly in time. */
import { boundaryExpressions } from '../../discrete/boundary.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import type { ParameterValues } from '../../language/evaluate.js';
import { Uses } from '../../language/expression.js';
import { jumpFinder } from './jumps.js';
import { pulseFinder } from './pulses.js';

/** A time that steps must land on. */
export interface Barrier {
  readonly time: number;
  /** Whether it lies just beyond a jump, so that the step to it has no error estimate. */
  readonly crossesJump: boolean;
}

export interface Events {
  /** Whether sources or boundary data depend on the clock. */
  readonly isDriven: boolean;
  /** The first barrier before `horizon`, for steps of this size. A jump nearer than `shortest` is crossed. */
  barrier(time: number, horizon: number, step: number, shortest: number): Barrier | undefined;
}

export function eventsOf(system: DiscreteSystem, parameters: () => ParameterValues): Events {
  const roots = [
    ...system.states.map(({ rate }) => rate),
    ...system.passes.map(({ of }) => of),
    ...boundaryExpressions(system.boundary),
  ];
  const [findJump, findPulse] = [
    jumpFinder(roots, parameters),
    pulseFinder(roots, system.problem.timing, parameters),
  ];
  return {
    isDriven: roots.some(({ uses }) => uses & Uses.time),
    barrier(time, horizon, step, shortest) {
      const clear = findPulse(time, horizon, step);
      const jump = findJump(time, clear);
      if (!jump) return clear < horizon ? { time: clear, crossesJump: false } : undefined;
      const crossesJump = jump[0] - time < shortest;
      return { time: jump[crossesJump ? 1 : 0], crossesJump };
    },
  };
}
