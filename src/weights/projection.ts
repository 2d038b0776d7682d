/**
 * Galerkin's way to impose conditions on a basis that spans the whole line: the nearest function, in
 * the integral of its square, that meets them. Integration by parts then holds for the discrete
 * problem, so it keeps whatever energy the equation keeps (Olsson, 1995).
 */
import type { Line } from '../linalg/line-operator.js';
import { factor } from '../linalg/lu.js';
import { type Matrix, solveInPlace, zeros } from '../linalg/matrix.js';
import { addScaled, largest, mix } from '../linalg/rows.js';
import type { Basis } from './basis.js';
import { gaussRule } from './jacobi.js';
import { spread } from './spline-rows.js';

const massMatrices = new WeakMap<Float64Array, Matrix>();

/** The integrals of the products of the nodes' own functions. */
function massMatrix(line: Line, basis: Basis): Matrix {
  const n = line.nodes.length;
  // Twice the points that a polynomial needs, which takes the harmonics to rounding too.
  const { points, weights } = gaussRule(2 * n);
  const mass = zeros(n);
  points.forEach((point, k) => {
    const values = spread(basis.interpolation(line, line.from + (line.to - line.from) * point), n);
    mass.forEach((row, i) => addScaled(row, weights[k] * values[i], values));
  });
  return mass;
}

/**
 * The directions in which a line moves to meet the conditions with these rows. Each is 1 at its own
 * one of `nodes`, and 0 at the others.
 */
export function galerkinLifts(
  line: Line & { readonly basis: Basis },
  rows: Matrix,
  nodes: readonly number[],
): Matrix {
  if (!massMatrices.has(line.nodes)) massMatrices.set(line.nodes, massMatrix(line, line.basis));
  const solve = factor(massMatrices.get(line.nodes)!.map((weights) => ({ start: 0, weights })));
  const directions = rows.map((row) => solve(mix([row], [1 / largest(row)])));
  return solveInPlace(
    directions.map((direction) => Float64Array.from(nodes, (node) => direction[node])),
    directions,
  );
}
