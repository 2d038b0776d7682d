/** The entry to every problem without the key `time`: equations, beams and plates. */
import { openSource, type Source } from '../model/source.js';
import { outlineOf, readEquations, solveModel } from '../solve/steady/index.js';
import type { SteadyOptions, SteadyOutline, SteadyResult } from '../solve/steady/index.js';
import type { Model } from '../solve/steady/solver.js';
import { beamModel } from '../structures/beam-model.js';
import { plateModel } from '../structures/plate-model.js';
import type { SteadySpec } from '../structures/spec.js';

export type * from '../solve/steady/result.js';
export type * from '../model/steady-spec.js';
export type * from '../structures/spec.js';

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
