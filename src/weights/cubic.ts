/** The fourth-order cubic spline: not-a-knot ends, or clamped where the slope is given. */
import type { Line } from '../linalg/line-operator.js';
import { type Matrix, scaleInPlace, solveInPlace, tabulate, zeros } from '../linalg/matrix.js';
import { addScaled } from '../linalg/rows.js';
import { memoised } from '../memo.js';
import type { Basis, Clamps } from './basis.js';
import { keepingLatest } from './kept.js';
import { localInterpolation } from './lagrange.js';
import { spacing, unitNodes } from './nodes.js';
import { notAKnot } from './not-a-knot.js';
import type { Rule } from './rules.js';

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

const keptSlopes = keepingLatest(splineSlopes);

/** Weights for u'' at 0 from values, then slopes, at these offsets: Hermite interpolation. */
function hermiteCurvature(values: number[], slopes: number[]): number[] {
  const size = values.length + slopes.length;
  const moments = tabulate(size, (power, k) =>
    k < values.length
      ? values[k] ** power
      : power * slopes[k - values.length] ** Math.max(0, power - 1),
  );
  const wanted = zeros(size, 1);
  wanted[2][0] = 2;
  return solveInPlace(moments, wanted).map(([weight]) => weight);
}

/**
 * Second derivatives from values and slopes together: three of each inside, and four values and
 * one slope at an end. That end row lets a clamped end node follow the equation, which keeps
 * fourth order with Neumann data.
 */
function curvatures(line: Line, slopes: Matrix): Matrix {
  const [n, h, x] = [line.nodes.length, spacing(line), unitNodes(line)];
  const factorsFor = memoised(hermiteCurvature);
  const weights = slopes.map((_, i) => {
    const inward = i === 0 ? 1 : i === n - 1 ? -1 : 0;
    const valued = inward ? [0, 1, 2, 3].map((k) => i + inward * k) : [i - 1, i, i + 1];
    const sloped = inward ? [i] : valued;
    const offset = (j: number): number => x[j] - x[i];
    const factors = factorsFor(valued.map(offset), sloped.map(offset));
    const row = new Float64Array(n + 2);
    valued.forEach((j, k) => (row[j] = factors[k]));
    sloped.forEach((node, k) => addScaled(row, h * factors[valued.length + k], slopes[node]));
    return row;
  });
  return scaleInPlace(weights, h ** -2);
}

export function cubic(rule: Rule): Basis {
  const spline = notAKnot('cubic', 3, rule);
  const basis: Basis = {
    ...spline,
    // Six nodes beat the spline itself, which would add an error as large as the solution's.
    interpolation: (line, x) =>
      line.uniform ? localInterpolation(line, x, 6) : spline.interpolation(line, x),
  };
  // The clamped form is a rule of its own, so it would override one that was asked for.
  if (rule !== 'products') return basis;
  return {
    ...basis,
    clampedDerivative(line, order, clamps) {
      const slopes = keptSlopes(line.nodes, clamps);
      return order === 1 ? slopes : curvatures(line, slopes);
    },
  };
}
