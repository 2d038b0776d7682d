import type { Row } from './rows.js';

/**
 * Factors the banded matrix A with these rows, pivoting by rows, and returns a solver of y A = f
 * that overwrites f. If A maps coefficients to data, and f maps them to some quantity, then y
 * holds the weights that give that quantity from the data.
 */
export function leftSolver(rows: readonly Row[]): (f: Float64Array) => Float64Array {
  const n = rows.length;
  let [below, above] = [0, 0];
  rows.forEach(({ start, weights }, i) => {
    below = Math.max(below, i - start);
    above = Math.max(above, start + weights.length - 1 - i);
  });
  // Swapping rows widens the upper band. Entry (i, j) is at i * stride + below + j.
  const reach = above + below;
  const stride = reach + below;
  const band = new Float64Array(n * (stride + 1));
  const origin = (i: number): number => i * stride + below;
  rows.forEach(({ start, weights }, i) => band.set(weights, origin(i) + start));

  const pivots = new Int32Array(n);
  for (let k = 0; k < n; k++) {
    const [lastRow, lastColumn] = [Math.min(n - 1, k + below), Math.min(n - 1, k + reach)];
    let best = k;
    for (let i = k + 1; i <= lastRow; i++) {
      if (Math.abs(band[origin(i) + k]) > Math.abs(band[origin(best) + k])) best = i;
    }
    pivots[k] = best;
    const [own, other] = [origin(k), origin(best)];
    for (let j = k; j <= lastColumn; j++) {
      [band[own + j], band[other + j]] = [band[other + j], band[own + j]];
    }
    for (let i = k + 1; i <= lastRow; i++) {
      const target = origin(i);
      const factor = (band[target + k] /= band[own + k]);
      for (let j = k + 1; j <= lastColumn; j++) band[target + j] -= factor * band[own + j];
    }
  }

  return (f) => {
    for (let k = 0; k < n; k++) {
      if (f[k] === 0) continue;
      const own = origin(k);
      const value = (f[k] /= band[own + k]);
      for (let j = Math.min(n - 1, k + reach); j > k; j--) f[j] -= value * band[own + j];
    }
    for (let k = n - 1; k >= 0; k--) {
      let value = f[k];
      for (let i = Math.min(n - 1, k + below); i > k; i--) value -= f[i] * band[origin(i) + k];
      f[k] = f[pivots[k]];
      f[pivots[k]] = value;
    }
    return f;
  };
}
