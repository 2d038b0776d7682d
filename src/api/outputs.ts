import type { Backend } from '../backend/backend.js';
import { pickLines } from '../discrete/grid.js';
import { type DiscreteSystem, stateSampler } from '../discrete/system.js';
import type { Environment } from '../language/evaluate.js';
import type { Quantity } from '../model/model.js';

/** An output at the nodes, or on the listed lines along x. The host works it out in float64 from the states. */
export async function readOutput(
  system: DiscreteSystem,
  backend: Backend,
  register: number,
  { value }: Quantity,
  environment: Environment,
  lines?: readonly number[],
): Promise<Float64Array> {
  const states: Float64Array[] = [];
  for (const state of system.states.keys()) states.push(await backend.read(register, state));
  return pickLines(stateSampler(system, states, environment).values(value), system.shape, lines);
}
