import { bisect } from './tools.js';

/** J of order m by its series, or with `sign` 1 the modified function I. */
export function besselJ(m, x, sign = -1) {
  let term = (x / 2) ** m;
  for (let k = 1; k <= m; k++) term /= k;
  let total = 0;
  for (let k = 1; k < 60; k++) {
    total += term;
    term *= (sign * x * x) / (4 * k * (k + m));
  }
  return total;
}

export const besselZero = (m, near) => bisect((x) => besselJ(m, x), near - 0.5, near + 0.5);

/** The lowest eigenvalues of a drum of radius 1. */
export const DRUM = [
  [0, 2.4],
  [1, 3.8],
  [1, 3.8],
  [2, 5.1],
  [2, 5.1],
].map(([m, near]) => besselZero(m, near) ** 2);
