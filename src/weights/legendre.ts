import { type Matrix, zeros } from '../linalg/matrix.js';

/** The first `count` orthonormal polynomials of [0, 1] at x. Row r holds their r-th derivatives. */
export function legendreValues(count: number, x: number, highestOrder: number): Matrix {
  const rows = zeros(highestOrder + 1, count);
  rows[0][0] = 1;
  rows.forEach((row, order) => {
    for (let k = 0; k + 1 < count; k++) {
      const product = (2 * x - 1) * row[k] + (order > 0 ? 2 * order * rows[order - 1][k] : 0);
      row[k + 1] = ((2 * k + 1) * product - (k > 0 ? k * row[k - 1] : 0)) / (k + 1);
    }
  });
  return rows.map((row) => row.map((value, k) => value * Math.sqrt(2 * k + 1)));
}
