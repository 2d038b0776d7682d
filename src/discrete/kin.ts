/** States that are parts of one quantity, and so share one scale: either may be 0 but for errors. */
import { partName, splitPartName } from '../language/parts.js';
import { flowStates } from './pressure.js';
import type { DiscreteSystem } from './system.js';

/** The other part of a complex field's state, or −1. */
export function partnerOf({ states }: Pick<DiscreteSystem, 'states'>, state: number): number {
  const split = splitPartName(states[state].name);
  const other = split && partName(split.part === 're' ? 'im' : 're', split.name);
  return states.findIndex(({ name }) => name === other);
}

/** With the state itself: the parts of a complex field, or the components of a flow's velocity. */
export function kinOf(system: DiscreteSystem, state: number): number[] {
  const velocities = system.problem.flow ? flowStates(system).velocities : [];
  if (velocities.includes(state)) return [...velocities];
  return [state, partnerOf(system, state)].filter((own) => own >= 0);
}
