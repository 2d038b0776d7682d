/**
 * The papers' cubic B-splines, with the ghost coefficient c_0 = 2 c_1 − c_2 at each end. That
 * assumes u_xx = 0 there, so they are second order (first with Neumann data).
 */
import type { Basis } from './basis.js';
import { localInterpolation } from './lagrange.js';
import { type Matrix, solveInPlace, tabulate, zeros } from './matrix.js';
import { type Line, spacing } from './nodes.js';
import { shuRule } from './rules.js';

/** A B-spline at its three knots has values (side, centre, side) and slopes (slope, 0, −slope). */
interface KnotValues {
  readonly side: number;
  readonly centre: number;
  readonly slope: number;
}

/** The transpose of a three-point stencil's matrix, with the ghosts folded in. */
function foldedTranspose(n: number, before: number, centre: number, after: number): Matrix {
  const matrix = zeros(n);
  for (let i = 0; i < n; i++) {
    matrix[i][i] = centre;
    if (i > 0) [matrix[i - 1][i], matrix[i][i - 1]] = [before, after];
  }
  matrix[0][0] += 2 * before;
  matrix[1][0] -= before;
  matrix[n - 1][n - 1] += 2 * after;
  matrix[n - 2][n - 1] -= after;
  return matrix;
}

function modifiedBasis(
  name: string,
  knotValues: (h: number) => KnotValues,
  objection: (line: Line) => string | undefined = () => undefined,
): Basis {
  return {
    name,
    minimumPoints: 4,
    highestOrder: 2,
    defaultNodes: 'uniform',
    banded: true,
    objection: (line) => (line.uniform ? objection(line) : 'needs uniform nodes'),
    derivative(line, order) {
      const n = line.nodes.length;
      const { side, centre, slope } = knotValues(spacing(line));
      const values = foldedTranspose(n, side, centre, side);
      const transpose = solveInPlace(values, foldedTranspose(n, -slope, 0, slope));
      const first = tabulate(n, (i, j) => transpose[j][i]);
      return order === 1 ? first : shuRule(line.nodes, first, first, 2);
    },
    interpolation: (line, x) => localInterpolation(line, x, 6),
  };
}

export const modifiedCubic = modifiedBasis('modified-cubic', (h) => ({
  side: 1,
  centre: 4,
  slope: 3 / h,
}));

export const trigonometric = modifiedBasis(
  'trigonometric',
  (h) => ({
    side: Math.sin(h / 2) ** 2 / (Math.sin(h) * Math.sin(1.5 * h)),
    centre: 2 / (1 + 2 * Math.cos(h)),
    slope: 0.75 / Math.sin(1.5 * h),
  }),
  (line) => (spacing(line) < (2 * Math.PI) / 3 ? undefined : 'needs a spacing below 2π/3'),
);

/** (sinh z − z)/z³, by its series where the difference would cancel. */
function sinhExcess(z: number): number {
  if (z > 1) return (Math.sinh(z) - z) / z ** 3;
  let [term, total] = [1 / 6, 0];
  for (let k = 3; k < 23; k += 2)
    [total, term] = [total + term, (term * z * z) / ((k + 1) * (k + 2))];
  return total;
}

/** The C² spline in the span of 1, x, cosh px and sinh px, for the tension p. */
export const exponential = (tension: number): Basis =>
  modifiedBasis(
    'exponential',
    (h) => {
      const z = tension * h;
      const coshExcess = 2 * (Math.sinh(z / 2) / z) ** 2;
      const q = 2 * (coshExcess - sinhExcess(z));
      return { side: sinhExcess(z) / q, centre: 1, slope: coshExcess / (h * q) };
    },
    (line) =>
      tension > 0 && tension * spacing(line) < 500
        ? undefined
        : 'needs a tension above 0 and below 500 over the spacing',
  );
