/** Newton's method, damped by Deuflhard's test, which does not depend on how rows are scaled. */
import { roundingError, SINGULAR } from '../../linalg/conditioning.js';
import { factor } from '../../linalg/lu.js';
import { addScaled, largest, norm, type Rows } from '../../linalg/rows.js';

export interface System {
  residual(unknowns: Float64Array): Float64Array;
  jacobian(unknowns: Float64Array): Rows;
}

export type Outcome = { readonly unknowns: Float64Array; readonly steps: number } & (
  | { readonly kind: 'solved'; readonly rounding: number }
  | { readonly kind: 'singular' | 'not finite' | 'stuck' }
);

const MAX_STEPS = 60;
const LEAST_DAMPING = 2 ** -14;
const TOLERANCE = 1e-13;

const isFinite = (vector: Float64Array): boolean => largest(vector) < Infinity;

function moved(unknowns: Float64Array, damping: number, correction: Float64Array): Float64Array {
  const next = unknowns.slice();
  addScaled(next, -damping, correction);
  return next;
}

/** A linear system takes one step, and a second with the same factors to refine it. */
export function newton(
  system: System,
  guess: Float64Array,
  mode: 'linear' | 'damped' | 'undamped',
): Outcome {
  let unknowns = guess;
  let damping = 1;
  for (let steps = 1; steps <= MAX_STEPS; steps++) {
    const [residual, rows] = [system.residual(unknowns), system.jacobian(unknowns)];
    if (!isFinite(residual) || !rows.every(({ weights }) => isFinite(weights))) {
      return { kind: 'not finite', unknowns, steps };
    }
    const solve = factor(rows);
    const rounding = roundingError(rows, solve);
    if (!(rounding < SINGULAR)) return { kind: 'singular', unknowns, steps };
    const correction = solve(residual);
    const length = norm(correction);
    for (damping = Math.min(1, 4 * damping); ; damping /= 2) {
      if (damping < LEAST_DAMPING) return { kind: 'stuck', unknowns, steps };
      const trial = moved(unknowns, damping, correction);
      const next = solve(system.residual(trial));
      const remaining = norm(next);
      if (mode === 'linear' && !(remaining < Infinity)) {
        return { kind: 'not finite', unknowns: trial, steps };
      }
      const falls = remaining <= (1 - damping / 4) * length;
      const noise = Math.min(1e-3, 1e-10 + 100 * rounding) * norm(trial);
      const atNoise = length <= noise && remaining <= noise && remaining > 0.1 * length;
      if (mode === 'linear' || remaining <= TOLERANCE * norm(trial) || atNoise) {
        return { kind: 'solved', unknowns: moved(trial, 1, next), steps, rounding };
      }
      if (falls || (mode === 'undamped' && remaining < Infinity)) {
        unknowns = trial;
        break;
      }
    }
  }
  return { kind: 'stuck', unknowns, steps: MAX_STEPS };
}
