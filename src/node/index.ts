/** The entry point for Node: all of `dqgpu`, with WebGPU through Dawn. */
import type * as browser from '../index.js';
import { readCheckpoint, resume } from '../api/checkpoint.js';
import { createOnItsGrid, solveProblem } from '../api/solve.js';
import { NODE } from './platform.js';

export * from '../index.js';
export { type AdapterKind, requestDevice } from './adapters.js';

/** Prepares a time-dependent problem, given as YAML text or as an object, at its start time. */
export const createSimulation: typeof browser.createSimulation = (problem, options = {}) =>
  createOnItsGrid(problem, options, NODE);

/** Solves a problem of any kind, on a grid of its own choosing unless one is given, and estimates the error. */
export const solve: typeof browser.solve = (problem, options = {}) =>
  solveProblem(problem, options, NODE);

/** Goes on from the bytes of `saveCheckpoint`: on the same adapter, bit for bit as if unbroken. */
export const resumeSimulation: typeof browser.resumeSimulation = async (checkpoint, options = {}) =>
  resume(await readCheckpoint(checkpoint), options, NODE);
