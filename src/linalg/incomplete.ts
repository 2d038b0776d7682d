/**
 * Sparse systems by iteration: BiCGSTAB (van der Vorst, 1992) on incomplete factors that drop small entries
 * (Saad, 1994). In three dimensions that costs far less than complete factors do.
 */
import type { Solver } from './lu.js';
import { addProduct, type Compressed } from './multigrid/compressed.js';
import { addScaled, dot, largest, norm } from './rows.js';
import { columnOf, type SparseRows } from './sparse.js';

/** An entry below this share of its row's largest is dropped. */
const DROP = 3e-3;
const MOST_ITERATIONS = 400;

/** Rows that are added one after another. */
class Growing {
  readonly starts: Int32Array;
  columns = new Int32Array(1024);
  values = new Float64Array(1024);
  length = 0;

  constructor(rows: number) {
    this.starts = new Int32Array(rows + 1);
  }

  push(column: number, value: number): void {
    if (this.length === this.columns.length) {
      const { columns, values, length } = this;
      (this.columns = new Int32Array(2 * length)).set(columns);
      (this.values = new Float64Array(2 * length)).set(values);
    }
    this.columns[this.length] = column;
    this.values[this.length++] = value;
  }
}

/** With each row divided by its scale. */
function compressed(rows: SparseRows, scales: Float64Array): Compressed {
  const all = new Growing(rows.length);
  rows.forEach((row, i) => {
    for (let k = 0; k < row.weights.length; k++)
      all.push(columnOf(row, k), row.weights[k] / scales[i]);
    all.starts[i + 1] = all.length;
  });
  return all;
}

/** Overwrites a vector with about the inverse times it. */
function incompleteInverse({ starts, columns, values }: Compressed): (x: Float64Array) => void {
  const size = starts.length - 1;
  const [lower, upper, inverses] = [new Growing(size), new Growing(size), new Float64Array(size)];
  const [work, seenIn] = [new Float64Array(size), new Int32Array(size).fill(-1)];
  // The columns left of the diagonal, with the least last, and the others.
  const [left, right]: number[][] = [[], []];
  const add = (i: number, j: number, value: number): void => {
    if (seenIn[j] !== i) {
      seenIn[j] = i;
      work[j] = 0;
      if (j > i) right.push(j);
      if (j < i) {
        let at = left.length;
        for (; at > 0 && left[at - 1] < j; at--) left[at] = left[at - 1];
        left[at] = j;
      }
    }
    work[j] += value;
  };
  for (let i = 0; i < size; i++) {
    add(i, i, 0);
    for (let k = starts[i]; k < starts[i + 1]; k++) add(i, columns[k], values[k]);
    while (left.length > 0) {
      const j = left.pop()!;
      if (Math.abs(work[j]) < DROP) continue;
      const factor = work[j];
      lower.push(j, factor);
      for (let k = upper.starts[j]; k < upper.starts[j + 1]; k++)
        add(i, upper.columns[k], -factor * upper.values[k]);
    }
    inverses[i] = 1 / (Math.abs(work[i]) > DROP ? work[i] : work[i] < 0 ? -DROP : DROP);
    for (const j of right.splice(0))
      if (Math.abs(work[j]) >= DROP) upper.push(j, work[j] * inverses[i]);
    lower.starts[i + 1] = lower.length;
    upper.starts[i + 1] = upper.length;
  }
  const rest = ({ starts, columns, values }: Growing, i: number, x: Float64Array): number => {
    let total = x[i];
    for (let k = starts[i], end = starts[i + 1]; k < end; k++) total -= values[k] * x[columns[k]];
    return total;
  };
  return (x) => {
    for (let i = 0; i < size; i++) x[i] = rest(lower, i, x) * inverses[i];
    for (let i = size - 1; i >= 0; i--) x[i] = rest(upper, i, x);
  };
}

/** Solves until the preconditioned residual has fallen by `tolerance`. It gives nothing if that fails. */
export function iterativeSolver(
  rows: SparseRows,
  tolerance: number,
): (right: Float64Array) => ReturnType<Solver> | undefined {
  const scales = Float64Array.from(rows, ({ weights }) => largest(weights) || 1);
  const matrix = compressed(rows, scales);
  const invert = incompleteInverse(matrix);
  const apply = (source: Float64Array, target: Float64Array): void => {
    addProduct(target.fill(0), 1, matrix, source);
    invert(target);
  };
  const [r, shadow, p, v, t] = Array.from({ length: 5 }, () => new Float64Array(rows.length));
  return (right) => {
    const x = new Float64Array(rows.length);
    for (let i = 0; i < r.length; i++) r[i] = right[i] / scales[i];
    invert(r);
    const goal = tolerance * norm(r);
    if (goal === 0) return x;
    let rho = 0;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      // The method starts afresh where its two residuals have become orthogonal.
      if (!(Math.abs(rho) > 1e-12 * norm(r) * norm(shadow))) {
        shadow.set(r);
        p.set(r);
        rho = dot(r, r);
      }
      apply(p, v);
      const alpha = rho / dot(shadow, v);
      addScaled(x, alpha, p);
      addScaled(r, -alpha, v);
      if (norm(r) <= goal) return x;
      apply(r, t);
      const omega = dot(t, r) / dot(t, t);
      addScaled(x, omega, r);
      addScaled(r, -omega, t);
      const left = norm(r);
      if (!(left > goal)) return left <= goal ? x : undefined;
      const next = dot(shadow, r);
      const beta = (next / rho) * (alpha / omega);
      for (let i = 0; i < p.length; i++) p[i] = r[i] + beta * (p[i] - omega * v[i]);
      rho = next;
    }
    return undefined;
  };
}
