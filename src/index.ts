/// <reference types="@webgpu/types" preserve="true" />
/** The browser-safe entry point: no Node, no three.js. */
import type { ProblemSpec } from './problem/spec.js';
import { BROWSER } from './simulation/browser.js';
import {
  readCheckpoint,
  resume,
  type ResumeOptions,
  startSimulation,
} from './simulation/checkpoint.js';
import type { SimulationOptions } from './simulation/options.js';
import type { Simulation } from './simulation/types.js';

export { DeviceError, InputError, NumericalError, type Place } from './errors.js';
export { requestDevice } from './gpu/device.js';
export type { DataArray } from './problem/data.js';
export type { ProblemSpec } from './problem/spec.js';
export type { Brush } from './simulation/brush.js';
export { type ResumeOptions, saveCheckpoint } from './simulation/checkpoint.js';
export type { ErrorNorms } from './simulation/observe.js';
export type { SimulationOptions } from './simulation/options.js';
export { preferredBackend } from './simulation/preferred.js';
export type * from './simulation/types.js';
export type * from './steady/result.js';
export type * from './steady/spec.js';
export { checkSteady, solveSteady } from './structures/index.js';
export type * from './structures/spec.js';
export * from './weights/index.js';

/** Prepares a time-dependent problem, given as YAML text or as an object, at its start time. */
export const createSimulation = (
  problem: string | ProblemSpec,
  options: SimulationOptions = {},
): Promise<Simulation> => startSimulation(problem, options, BROWSER);

/** Goes on from the bytes of `saveCheckpoint`: on the same adapter, bit for bit as if unbroken. */
export const resumeSimulation = async (
  checkpoint: Uint8Array,
  options: ResumeOptions = {},
): Promise<Simulation> => resume(await readCheckpoint(checkpoint), options, BROWSER);
