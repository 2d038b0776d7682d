/** The fourth-order cubic spline: not-a-knot ends, or clamped where the slope is given. */
import type { Basis, Clamps } from './basis.js';
import { localInterpolation } from './lagrange.js';
import { type Matrix, solveInPlace, zeros } from './matrix.js';
import { type Line, spacing } from './nodes.js';
import { shuRule } from './rules.js';

/** The spline's slopes at the nodes, from the n values and the two given end slopes. */
function splineSlopes(x: Float64Array, clamps: Clamps): Matrix {
  const n = x.length;
  const [left, right] = [zeros(n), zeros(n, n + 2)];
  const addChord = (row: number, a: number, b: number, factor: number): void => {
    right[row][b] += factor / (x[b] - x[a]);
    right[row][a] -= factor / (x[b] - x[a]);
  };
  for (let i = 1; i < n - 1; i++) {
    const [before, after] = [x[i] - x[i - 1], x[i + 1] - x[i]];
    left[i].set([after, 2 * (before + after), before], i - 1);
    addChord(i, i - 1, i, 3 * after);
    addChord(i, i, i + 1, 3 * before);
  }
  clamps.forEach((clamped, side) => {
    const [end, next, third] = side === 0 ? [0, 1, 2] : [n - 1, n - 2, n - 3];
    if (clamped) {
      left[end][end] = right[end][n + side] = 1;
      return;
    }
    const [outer, inner] = [Math.abs(x[next] - x[end]), Math.abs(x[third] - x[next])];
    left[end][end] = inner;
    left[end][next] = outer + inner;
    addChord(end, end, next, ((3 * outer + 2 * inner) * inner) / (outer + inner));
    addChord(end, next, third, outer ** 2 / (outer + inner));
  });
  return solveInPlace(left, right);
}

/**
 * Second derivatives from values and slopes together, on uniform nodes. The one-sided end row
 * lets a clamped end node follow the equation, which keeps fourth order with Neumann data.
 */
function curvatures(line: Line, slopes: Matrix): Matrix {
  const [n, h] = [line.nodes.length, spacing(line)];
  return slopes.map((own, i) => {
    if (i > 0 && i < n - 1) {
      const row = slopes[i + 1].map((after, j) => (slopes[i - 1][j] - after) / (2 * h));
      [2, -4, 2].forEach((weight, k) => (row[i - 1 + k] += weight / h ** 2));
      return row;
    }
    const inward = i === 0 ? 1 : -1;
    const row = own.map((weight) => (-11 * inward * weight) / (3 * h));
    [-85, 108, -27, 4].forEach((weight, k) => (row[i + inward * k] += weight / (18 * h ** 2)));
    return row;
  });
}

export const cubic: Basis = {
  name: 'cubic',
  minimumPoints: 4,
  highestOrder: 2,
  defaultNodes: 'uniform',
  banded: true,
  objection: () => undefined,
  derivative({ nodes }, order) {
    const first = splineSlopes(nodes, [false, false]).map((row) => row.slice(0, nodes.length));
    return order === 1 ? first : shuRule(nodes, first, first, 2);
  },
  clampedDerivative(line, order, clamps) {
    const slopes = splineSlopes(line.nodes, clamps);
    return order === 1 ? slopes : curvatures(line, slopes);
  },
  interpolation: (line, x) => localInterpolation(line, x, 6),
};
