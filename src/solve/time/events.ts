/** Steps, kinks and pulses in time. An error estimate misses one that falls between a step's stages. */
import {
  type Bend,
  CLOCK,
  Formula,
  formulasIn,
  type Region,
  regionOf,
} from '../../discrete/bends.js';
import { onFace } from '../../discrete/features.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import type { ParameterValues } from '../../language/evaluate.js';
import { Uses } from '../../language/expression.js';
import { spanOf } from './span.js';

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

/** A step may span so many of a pulse's own lengths. */
const STRIDE = 2;
/** The spans that one search looks at. Steps then land where it stopped. */
const BUDGET = 600;

type During = (from: number, to: number) => Region;

/** How far steps of this size may go from `from` towards `to` without striding over a pulse. */
function clearOfPulses(
  bends: readonly Bend[],
  during: During,
  from: number,
  to: number,
  step: number,
  shortest: number,
): number {
  let looks = 0;
  const firstStop = (start: number, end: number): number | undefined => {
    if (bends.every((bend) => bend.roughnessInTime(during(start, end)) <= STRIDE)) return undefined;
    if (start > from && (end - start <= step || ++looks > BUDGET)) return start;
    if (end - start <= 4 * shortest) return end;
    const middle = (start + end) / 2;
    return firstStop(start, middle) ?? (end - start <= step ? middle : firstStop(middle, end));
  };
  return firstStop(from, to) ?? to;
}

/** The last time before a bend's first switch in (from, to], and the first time after it. */
function firstSwitch(
  bend: Bend,
  during: During,
  from: number,
  to: number,
  resolution: number,
): [number, number] | undefined {
  const sides = bend.sidesOver(during(from, from));
  let looks = 0;
  const search = (start: number, end: number): [number, number] | undefined => {
    const hasSwitched = bend.sidesOver(during(end, end)) !== sides;
    if (!hasSwitched && (++looks > BUDGET || bend.sidesOver(during(start, end)) === sides))
      return undefined;
    const middle = (start + end) / 2;
    if (end - start <= resolution || middle === start || middle === end)
      return hasSwitched ? [start, end] : undefined;
    return search(start, middle) ?? search(middle, end);
  };
  return search(from, to);
}

export function eventsOf({ problem }: DiscreteSystem, parameters: () => ParameterValues): Events {
  const { states, conditions, domain, timing } = problem;
  const roots = [
    ...states.map(({ rate }) => rate),
    ...conditions.map(({ residual, face }) => onFace(residual, face, domain)),
  ];
  const formulas = formulasIn(roots).filter(({ uses }) => uses & Uses.time);
  const during: During = (from, to) => regionOf(domain, [from, to]);
  let known: { values: ParameterValues; bends: Bend[] } | undefined;
  const bendsNow = (): Bend[] => {
    const values = parameters();
    if (known?.values !== values) {
      const whole = during(timing.start, timing.start + spanOf(timing));
      const bends = formulas.flatMap((formula) => new Formula(formula, whole, values).bends);
      known = { values, bends: bends.filter(({ dimensions }) => dimensions.includes(CLOCK)) };
    }
    return known.bends;
  };
  return {
    isDriven: roots.some(({ uses }) => uses & Uses.time),
    barrier(time, horizon, step, shortest) {
      if (formulas.length === 0) return undefined;
      const smooth = bendsNow().filter(({ kind }) => kind === 'smooth');
      const clear = clearOfPulses(smooth, during, time, horizon, step, shortest);
      let first = clear < horizon ? { time: clear, crossesJump: false } : undefined;
      for (const bend of bendsNow().filter(({ kind }) => kind !== 'smooth')) {
        const [from, to] = [bend.kind === 'jump' ? time : time + shortest, first?.time ?? horizon];
        const found = from < to && firstSwitch(bend, during, from, to, shortest / 1024);
        if (!found) continue;
        const crossesJump = bend.kind === 'jump' && found[0] - time < shortest;
        first = { time: found[crossesJump || bend.kind === 'kink' ? 1 : 0], crossesJump };
      }
      return first;
    },
  };
}
