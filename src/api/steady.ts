/** The entry to every problem without the key `time`: equations, beams and plates. */
import { readEquilibrium } from '../model/read-equilibrium.js';
import { openSource, type Source } from '../model/source.js';
import type { SteadyOptions } from '../model/steady-spec.js';
import { collocationSolver } from '../solve/steady/equilibrium.js';
import type { SteadyOutline, SteadyResult } from '../solve/steady/result.js';
import type { SteadySolver } from '../solve/steady/solver.js';
import { beamModel } from '../structures/beam-model.js';
import { plateModel } from '../structures/plate-model.js';
import type { SteadySpec } from '../structures/spec.js';
import { outlineOf, solveAndReport } from './steady-report.js';

function solverFor(source: Source): SteadySolver {
  if (source.root.get('beam')) return beamModel(source);
  return source.root.get('plate') ? plateModel(source) : collocationSolver(readEquilibrium(source));
}

/** Solves a boundary-value or eigenvalue problem, a beam or a plate, from YAML text or an object. */
export const solveSteady = (problem: string | SteadySpec, options?: SteadyOptions): SteadyResult =>
  solveAndReport(() => solverFor(openSource(problem, options)), options);

/** Reads and checks the problem as `solveSteady` does, without solving it. */
export const checkSteady = (problem: string | SteadySpec, options?: SteadyOptions): SteadyOutline =>
  outlineOf(solverFor(openSource(problem, options)), options);
