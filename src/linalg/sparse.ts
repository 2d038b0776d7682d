/** Square matrices whose rows may list their columns. */
import { dot, type Row } from './rows.js';

/** With `columns`, the weights belong to those and `start` is not used. */
export interface SparseRow extends Row {
  readonly columns?: Int32Array;
}

export type SparseRows = readonly SparseRow[];

export const columnOf = ({ start, columns }: SparseRow, k: number): number =>
  columns ? columns[k] : start + k;

/** Sums the entries of one row after another, at a cost that does not grow with the row's length. */
export class RowBuilder {
  private readonly sums: Float64Array;
  private readonly isListed: Uint8Array;
  private readonly listed: Int32Array;
  private count = 0;

  constructor(size: number) {
    this.sums = new Float64Array(size);
    this.isListed = new Uint8Array(size);
    this.listed = new Int32Array(size);
  }

  add(column: number, value: number): void {
    if (!this.isListed[column]) this.listed[this.count++] = column;
    this.isListed[column] = 1;
    this.sums[column] += value;
  }

  /** The row so far, without its zeros. The next one starts empty. */
  take(): SparseRow {
    const { sums, isListed, listed } = this;
    let kept = 0;
    for (let k = 0; k < this.count; k++) {
      isListed[listed[k]] = 0;
      if (sums[listed[k]] !== 0) listed[kept++] = listed[k];
    }
    const [columns, weights] = [listed.slice(0, kept), new Float64Array(kept)];
    for (let k = 0; k < kept; k++) {
      weights[k] = sums[columns[k]];
      sums[columns[k]] = 0;
    }
    this.count = 0;
    return { start: 0, columns, weights };
  }
}

export function multiply(rows: SparseRows, vector: Float64Array): Float64Array {
  const product = new Float64Array(rows.length);
  rows.forEach(({ start, columns, weights }, i) => {
    let total = columns ? 0 : dot(weights, vector, start);
    if (columns) for (let k = 0; k < weights.length; k++) total += weights[k] * vector[columns[k]];
    product[i] = total;
  });
  return product;
}

/** |A| |v|: the size of the terms that each row sums, and so of its rounding error. */
export function magnitudes(rows: SparseRows, vector: Float64Array): Float64Array {
  const sizes = new Float64Array(rows.length);
  rows.forEach((row, i) => {
    const { weights } = row;
    let total = 0;
    for (let k = 0; k < weights.length; k++)
      total += Math.abs(weights[k] * vector[columnOf(row, k)]);
    sizes[i] = total;
  });
  return sizes;
}

/** Σ factors[k] × matrices[k]. */
export function combine(matrices: readonly SparseRows[], factors: readonly number[]): SparseRows {
  const sum = new RowBuilder(matrices[0].length);
  return matrices[0].map((_, i) => {
    matrices.forEach(({ [i]: row }, power) => {
      for (let k = 0; k < row.weights.length; k++)
        sum.add(columnOf(row, k), factors[power] * row.weights[k]);
    });
    return sum.take();
  });
}
