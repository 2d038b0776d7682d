/** What a run says when it cannot go on without breaking a guard. */
import type { Guard } from '../../../discrete/guards.js';
import type { DiscreteSystem } from '../../../discrete/system.js';
import { brief, type NumericalError } from '../../../errors.js';
import { failure } from '../method.js';

export function refusal(system: DiscreteSystem, guard: Guard, time: number): NumericalError {
  const { step } = system.problem.timing;
  const { operation } = guard.node;
  const place = {
    pole: operation === 'tan' ? 'a pole of tan' : 'a zero of a denominator',
    edge: `the domain of ${operation === 'power' ? 'a fractional power' : operation}`,
    saturation: 'the zero at which its rate vanishes',
    switch: 'a switch',
  }[guard.kind];
  return failure(system, guard.state, time, (name, when) => {
    if (step !== 'auto') {
      const way = guard.kind === 'edge' ? 'out of' : 'across';
      return `the step ${brief(step)} would carry ${name} ${way} ${place} at ${when}; use a smaller step, or step: auto`;
    }
    if (guard.kind === 'saturation')
      return `${name} is pushed past ${place} at ${when}, and would run away beyond it; give it bounds`;
    const verb = guard.kind === 'edge' ? 'leaves' : 'reaches';
    return `${name} ${verb} ${place} at ${when}, and its equation has no solution beyond that`;
  });
}
