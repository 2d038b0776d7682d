/** The entry point for Node: all of `dqgpu`, with WebGPU through Dawn. */
import { openSource } from '../problem/source.js';
import type { ProblemSpec } from '../problem/spec.js';
import type { SimulationOptions } from '../simulation/options.js';
import { RunningSimulation } from '../simulation/simulation.js';
import type { Simulation } from '../simulation/types.js';
import { NODE } from './platform.js';

export * from '../index.js';
export { type AdapterKind, requestDevice } from './adapters.js';

/** Prepares a time-dependent problem, given as YAML text or as an object, at its start time. */
export async function createSimulation(
  problem: string | ProblemSpec,
  options: SimulationOptions = {},
): Promise<Simulation> {
  return RunningSimulation.create(openSource(problem, options), options, NODE);
}
