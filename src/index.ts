/** The browser-safe entry point: no Node, no three.js. */
import { openSource } from './problem/source.js';
import type { ProblemSpec } from './problem/spec.js';
import { BROWSER } from './simulation/browser.js';
import type { SimulationOptions } from './simulation/options.js';
import { RunningSimulation } from './simulation/simulation.js';
import type { Simulation } from './simulation/types.js';

export { DeviceError, InputError, NumericalError, type Place } from './errors.js';
export { requestDevice } from './gpu/device.js';
export type { ProblemSpec } from './problem/spec.js';
export type { Brush } from './simulation/brush.js';
export type { ErrorNorms } from './simulation/observe.js';
export type { SimulationOptions } from './simulation/options.js';
export type * from './simulation/types.js';
export * from './weights/index.js';

/** Prepares a time-dependent problem, given as YAML text or as an object, at its start time. */
export async function createSimulation(
  problem: string | ProblemSpec,
  options: SimulationOptions = {},
): Promise<Simulation> {
  return RunningSimulation.create(openSource(problem, options), options, BROWSER);
}
