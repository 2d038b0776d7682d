/// <reference types="@webgpu/types" preserve="true" />
/** The browser-safe entry point: no Node, no three.js. */
import { BROWSER } from './api/browser.js';
import { readCheckpoint, resume, type ResumeOptions } from './api/checkpoint.js';
import type { SimulationOptions } from './api/options.js';
import { createOnItsGrid, type SolveOptions, solveProblem, type SolveResult } from './api/solve.js';
import type { Simulation } from './api/types.js';
import type { ProblemSpec } from './model/spec.js';
import type { SteadySpec } from './structures/spec.js';

export { DeviceError, InputError, NumericalError, type Place } from './errors.js';
export { requestDevice } from './backend/gpu/device.js';
export type { DataArray } from './model/data.js';
export type { ProblemSpec } from './model/spec.js';
export type { Brush } from './api/brush.js';
export { type ResumeOptions, saveCheckpoint } from './api/checkpoint.js';
export type { ErrorNorms } from './analysis/observe.js';
export type { SimulationOptions } from './api/options.js';
export { preferredBackend } from './api/preferred.js';
export type { RunEstimate } from './analysis/estimate.js';
export type { SolveProgress } from './api/checker.js';
export type { RunResult, SolveOptions, SolveResult } from './api/solve.js';
export type * from './api/types.js';
export type * from './solve/steady/result.js';
export type * from './model/steady-spec.js';
export { checkSteady, solveSteady } from './api/steady.js';
export type * from './structures/spec.js';
export * from './weights/index.js';

/** Prepares a time-dependent problem, given as YAML text or as an object, at its start time. */
export const createSimulation = (
  problem: string | ProblemSpec,
  options: SimulationOptions = {},
): Promise<Simulation> => createOnItsGrid(problem, options, BROWSER);

/** Solves a problem of any kind, on a grid of its own choosing unless one is given, and estimates the error. */
export const solve = (
  problem: string | ProblemSpec | SteadySpec,
  options: SolveOptions = {},
): Promise<SolveResult> => solveProblem(problem, options, BROWSER);

/** Goes on from the bytes of `saveCheckpoint`: on the same adapter, bit for bit as if unbroken. */
export const resumeSimulation = async (
  checkpoint: Uint8Array,
  options: ResumeOptions = {},
): Promise<Simulation> => resume(await readCheckpoint(checkpoint), options, BROWSER);
