/** The entry point for Node: all of `dqgpu`, with WebGPU through Dawn. */
import type * as browser from '../index.js';
import { readCheckpoint, resume } from '../api/checkpoint.js';
import { createOnItsGrid, solveProblem } from '../api/solve.js';
import { loadData } from '../io/read/data.js';
import type { DataArrays } from '../model/data.js';
import { openSource } from '../model/source.js';
import { NODE } from './platform.js';

export * from '../index.js';
export { type AdapterKind, requestDevice } from './adapters.js';

/** Prepares a time-dependent problem, given as YAML text or as an object, at its start time. */
export const createSimulation: typeof browser.createSimulation = (problem, options = {}) =>
  createOnItsGrid(problem, options, NODE);

/** Solves a problem of any kind, on a grid of its own choosing unless one is given, and estimates the error. */
export const solve: typeof browser.solve = (problem, options = {}) =>
  solveProblem(problem, options, NODE);

/** Reads the files that a problem names under `data`, for the option of that name. Paths are relative to `folder`. */
export function readData(problem: string | object, folder = '.'): DataArrays {
  const { arrays, warnings } = loadData(openSource(problem).root, folder);
  for (const warning of warnings) process.emitWarning(warning);
  return arrays;
}

/** Goes on from the bytes of `saveCheckpoint`: on the same adapter, bit for bit as if unbroken. */
export const resumeSimulation: typeof browser.resumeSimulation = async (checkpoint, options = {}) =>
  resume(await readCheckpoint(checkpoint), options, NODE);
