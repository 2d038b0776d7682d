import type { Matrix } from './matrix.js';
import { addScaled } from './rows.js';

/** The matrix with the entries column[i] × row[j]. */
export interface OuterProduct {
  readonly column: Float64Array;
  readonly row: Float64Array;
}

/**
 * Outer products whose sum is within `tolerance` of each entry, by elimination with complete
 * pivoting: the cross approximation of Bebendorf (2000). It overwrites the matrix.
 */
export function crossApproximation(matrix: Matrix, tolerance: number): OuterProduct[] {
  const terms: OuterProduct[] = [];
  for (;;) {
    let most = tolerance;
    let pivotRow: Float64Array | undefined;
    let pivot = 0;
    for (const entries of matrix) {
      for (let j = 0; j < entries.length; j++) {
        if (Math.abs(entries[j]) > most)
          [most, pivotRow, pivot] = [Math.abs(entries[j]), entries, j];
      }
    }
    if (!pivotRow) return terms;
    const row = pivotRow.slice();
    const column = Float64Array.from(matrix, (entries) => entries[pivot] / row[pivot]);
    matrix.forEach((entries, i) => addScaled(entries, -column[i], row));
    terms.push({ column, row });
  }
}
