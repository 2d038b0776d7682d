/**
 * The parts of the preconditioner that act node by node. The transforms invert each state's own
 * derivatives with mean coefficients. That misses reactions between states, and it takes a slow
 * material for a fast one, where the residual would then understate the error.
 */
import type { Coefficient } from '../../../discrete/linear-part.js';

/** A square matrix at each node, row by row. */
export type Pointwise = Float64Array[];

/** One state's share of the matrix 1 − scale × Jacobian. */
export interface LocalRow {
  /** The derivative of its reaction by each state. */
  readonly reactions: readonly Coefficient['values'][];
  /** The damping of its shortest waves at each node, and the mean of that. */
  readonly damping: Coefficient['values'];
  readonly meanDamping: number;
}

const at = (values: Coefficient['values'], point: number): number => {
  const value = typeof values === 'number' ? values : values[point];
  return Number.isFinite(value) ? value : 0;
};

/** Gauss-Jordan elimination with pivoting. `matrix` is destroyed. */
function invert(matrix: Float64Array, inverse: Float64Array, size: number): void {
  for (let k = 0; k < size * size; k++) inverse[k] = k % (size + 1) === 0 ? 1 : 0;
  const addRow = (target: number, source: number, factor: number): void => {
    for (let j = 0; j < size; j++) {
      matrix[target * size + j] += factor * matrix[source * size + j];
      inverse[target * size + j] += factor * inverse[source * size + j];
    }
  };
  for (let k = 0; k < size; k++) {
    // Adding a row with a larger entry serves as well as swapping it in.
    for (let i = k + 1; i < size; i++) {
      const [own, other] = [matrix[k * size + k], matrix[i * size + k]];
      if (Math.abs(other) > 1e3 * Math.abs(own)) addRow(k, i, own * other < 0 ? -1 : 1);
    }
    for (let i = 0; i < size; i++)
      if (i !== k) addRow(i, k, -matrix[i * size + k] / matrix[k * size + k]);
  }
  for (let k = 0; k < size * size; k++) inverse[k] /= matrix[Math.floor(k / size) * (size + 1)];
}

/**
 * The preconditioner is transforms × `reactions` + `correction`, and is right on the longest waves and
 * on the shortest. A single state has no `reactions`, since its transforms take its reaction too.
 */
export function localParts(
  rows: readonly LocalRow[],
  scale: number,
  points: number,
): { reactions?: Pointwise; correction?: Pointwise } {
  const size = rows.length;
  const [reactions, correction] = [0, 1].map(() =>
    Array.from({ length: size * size }, () => new Float64Array(points)),
  );
  const [matrix, copy, slow, fast] = [0, 1, 2, 3].map(() => new Float64Array(size * size));
  let matters = false;
  for (let point = 0; point < points; point++) {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++)
        matrix[i * size + j] = Number(i === j) - scale * at(rows[i].reactions[j], point);
    }
    if (size === 1) matrix[0] = Math.max(matrix[0], 1);
    const own = matrix[0];
    copy.set(matrix);
    invert(copy, slow, size);
    for (let i = 0; i < size; i++) matrix[i * (size + 1)] += scale * at(rows[i].damping, point);
    invert(matrix, fast, size);
    for (let i = 0, k = 0; i < size; i++) {
      const assumed = scale * Math.max(rows[i].meanDamping, at(rows[i].damping, point));
      for (let j = 0; j < size; j++, k++) {
        const given = size === 1 ? 1 / (own + assumed) : slow[k] / (1 + assumed);
        reactions[k][point] = slow[k];
        correction[k][point] = fast[k] - given;
        if (i === j && Math.abs(fast[k]) > 2 * Math.abs(given)) matters = true;
      }
    }
  }
  return {
    reactions: size > 1 ? reactions : undefined,
    correction: matters ? correction : undefined,
  };
}
