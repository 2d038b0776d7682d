/** The entry to every problem without the key `time`: equations, beams and plates. */
import { openSource, type Source } from '../problem/source.js';
import { outlineOf, readEquations, solveModel } from '../steady/index.js';
import type { SteadyOptions, SteadyOutline, SteadyResult } from '../steady/index.js';
import type { Model } from '../steady/model.js';
import { beamModel } from './beam-model.js';
import { plateModel } from './plate-model.js';
import type { SteadySpec } from './spec.js';

export type * from '../steady/result.js';
export type * from '../steady/spec.js';
export type * from './spec.js';

function readModel(source: Source): Model {
  if (source.root.get('beam')) return beamModel(source);
  return source.root.get('plate') ? plateModel(source) : readEquations(source);
}

/** Solves a boundary-value or eigenvalue problem, a beam or a plate, from YAML text or an object. */
export const solveSteady = (problem: string | SteadySpec, options?: SteadyOptions): SteadyResult =>
  solveModel(() => readModel(openSource(problem, options)), options);

/** Reads and checks the problem as `solveSteady` does, without solving it. */
export const checkSteady = (problem: string | SteadySpec, options?: SteadyOptions): SteadyOutline =>
  outlineOf(readModel(openSource(problem, options)), options);
