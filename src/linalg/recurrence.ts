/** A short linear recurrence whose response to an impulse is a given decaying sequence. */
import { addScaled, dot, norm } from './rows.js';

/** w_i = x_i − Σ feedback[k] w_(i−1−k), and y_i = Σ taps[k] w_(i−k): a filter in direct form II. */
export interface Recurrence {
  readonly feedback: Float64Array;
  readonly taps: Float64Array;
}

const MOST_POLES = 12;
/** The taps that are tried beyond the number of poles. */
const SPARE_TAPS = 3;

export function impulseResponse({ feedback, taps }: Recurrence, length: number): Float64Array {
  const [w, y] = [new Float64Array(length), new Float64Array(length)];
  w[0] = 1;
  for (let i = 0; i < length; i++) {
    for (let k = Math.min(i, feedback.length) - 1; k >= 0; k--) w[i] -= feedback[k] * w[i - 1 - k];
    for (let k = Math.min(i, taps.length - 1); k >= 0; k--) y[i] += taps[k] * w[i - k];
  }
  return y;
}

/** By modified Gram-Schmidt on the columns and the right side together, which is stable (Björck, 1967). It overwrites both. */
function leastSquares(columns: Float64Array[], right: Float64Array): Float64Array {
  const all = [...columns, right];
  const upper = columns.map((column, k) => {
    const square = norm(column) ** 2;
    return all.map((later, j) => {
      if (j <= k || square === 0) return 0;
      const share = dot(column, later) / square;
      addScaled(later, -share, column);
      return share;
    });
  });
  const solution = new Float64Array(columns.length);
  for (let k = columns.length - 1; k >= 0; k--)
    solution[k] = solution.reduce((rest, x, j) => rest - upper[k][j] * x, upper[k][columns.length]);
  return solution;
}

/** Prony's method: the feedback predicts each term beyond the taps from those before it. */
function prony(sequence: Float64Array, poles: number, count: number): Recurrence {
  const delayed = (delay: number): Float64Array => {
    const terms = new Float64Array(sequence.length + poles);
    terms.set(sequence, delay);
    return terms;
  };
  const columns = Array.from({ length: poles }, (_, k) => delayed(k + 1));
  const right = delayed(0);
  const feedback = leastSquares(
    columns.map((column) => column.slice(count)),
    right.slice(count).map((term) => -term),
  );
  columns.forEach((column, k) => addScaled(right, feedback[k], column));
  return { feedback, taps: right.slice(0, count) };
}

/** With the fewest poles, then the fewest taps, that give each term, and zeros after the last, within `tolerance`. */
export function shortestRecurrence(
  sequence: Float64Array,
  tolerance: number,
): Recurrence | undefined {
  const fitted = (poles: number, count: number): Recurrence | undefined => {
    const recurrence = prony(sequence, poles, count);
    // The response goes on long enough to show a pole that does not decay.
    const response = impulseResponse(recurrence, 3 * sequence.length);
    const [near, far] = [2 * sequence.length, tolerance * Number.EPSILON ** 0.5];
    const fits = response.every(
      (term, k) => Math.abs(term - (sequence[k] ?? 0)) <= (k < near ? tolerance : far),
    );
    return fits ? recurrence : undefined;
  };
  for (let poles = 0; poles <= MOST_POLES; poles++) {
    let best: Recurrence | undefined;
    for (let count = poles + SPARE_TAPS; count > 0; count--) {
      const recurrence = fitted(poles, count);
      if (!recurrence) break;
      best = recurrence;
    }
    if (best) return best;
  }
  return undefined;
}
