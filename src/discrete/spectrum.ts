/** Bounds on the eigenvalues of the linearised system, from operator radii and the current state. */
import { totalOrder } from '../language/derivative.js';
import { type Matrix, matrixProduct, tabulate, zeros } from '../linalg/matrix.js';
import { largest } from '../linalg/rows.js';
import { stateIndex } from '../model/model.js';
import type { Monitor } from './monitors.js';
import type { Problem } from './problem.js';

export interface Spectrum {
  /** For each state, its own damping: diffusion and reaction, along the real axis. */
  readonly damping: readonly number[];
  /** The reach of the rest (advection, waves, coupling), taken to lie along the imaginary axis. */
  readonly oscillation: number;
  /** A bound on every eigenvalue's modulus. */
  readonly radius: number;
  /** `coupling[f][g]` bounds how much the rate of f changes with g. */
  readonly coupling: Matrix;
  /** With `weno` or `bounds`: the inverse of the longest forward Euler step that makes no new extremes. */
  readonly euler?: number;
  /** The same bounds for what an exponential scheme takes explicitly, where one may run. */
  readonly remainder?: Spectrum;
}

/** The largest eigenvalue of a matrix without negative entries, as the limit of |Aⁿ|^(1/n). */
function perronRoot(matrix: Matrix): number {
  if (matrix.length === 1) return matrix[0][0];
  let [power, logRoot] = [matrix, 0];
  for (let squarings = 0; squarings < 24; squarings++) {
    const size = Math.max(...power.map(largest));
    if (size === 0) return 0;
    logRoot += Math.log(size) / 2 ** squarings;
    const scaled = power.map((row) => row.map((entry) => entry / size));
    power = matrixProduct(scaled, scaled);
  }
  return Math.exp(logRoot);
}

/** The bounds, from the sizes that a backend reports for the system's monitors. */
export function estimateSpectrum(
  { problem, monitors }: { readonly problem: Problem; readonly monitors: readonly Monitor[] },
  monitored: readonly number[],
  kinds: readonly Monitor['kind'][] = ['factor'],
): Spectrum {
  const { states } = problem;
  const damping = states.map(() => 0);
  const rest = zeros(states.length);
  monitors.forEach(({ state, term, kind, radius }, index) => {
    if (!kinds.includes(kind)) return;
    const of = stateIndex(problem, term);
    if (of === state && totalOrder(term) % 2 === 0) damping[state] += monitored[index] * radius;
    else rest[state][of] += monitored[index] * radius;
  });
  const coupling = tabulate(states.length, (i, j) => rest[i][j] + (i === j ? damping[i] : 0));
  // A bounded state's own decay, and its loss through a wall, draw on the same step as its fluxes.
  const eulerOf = (own: number): number =>
    monitors.reduce((total, { state, term, kind, radius }, index) => {
      const counts =
        kind === 'euler' ||
        (kind === 'factor' && term === states[own].state && problem.bounds.has(term.name));
      return state === own && counts ? total + monitored[index] * radius : total;
    }, 0);
  const euler = Math.max(
    0,
    ...monitors.map(({ state, kind }) => (kind === 'euler' ? eulerOf(state) : 0)),
  );
  return { damping, oscillation: perronRoot(rest), radius: perronRoot(coupling), coupling, euler };
}
