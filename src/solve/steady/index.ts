/**
 * Boundary-value and eigenvalue problems, in float64. `solveSteady` itself is exported by
 * `structures/index.ts`, since it takes beams and plates too and imports run left to right.
 */
export { readEquations } from './reading/equations.js';
export { outlineOf, solveModel } from '../../api/steady-report.js';
export type * from './result.js';
export type * from '../../model/steady-spec.js';
