/**
 * The papers' quartic and quintic B-spline weights. They are solved for on a line extended by
 * ghost nodes, whose weights are then thrown away, as if the function were zero beyond the ends.
 */
import { leftSolver } from '../linalg/band.js';
import { type Matrix, scaleInPlace, solveInPlace, zeros } from '../linalg/matrix.js';
import type { Row } from '../linalg/rows.js';
import { bSplines } from './b-spline.js';
import type { Basis } from './basis.js';
import { ruleCaution } from './cautions.js';
import { countingNodes, spacing } from './nodes.js';
import { applyRule, type Rule } from './rules.js';
import { splineRows } from './spline-rows.js';

/** A derivative of the unit-spaced B-spline at its inner knots, from left to right. */
const knotValues = (degree: number, order: number): Float64Array =>
  bSplines(countingNodes(2 * degree + 2), degree, degree, order)
    .weights.slice(0, degree)
    .reverse();

/** Exact for each spline that meets the line, and for the slopes of the three outermost. */
function quarticWeights(n: number, order: number): Matrix {
  const [ghosts, splines] = [3, n + 3];
  const equations = Array.from({ length: splines }, (_, spline) => [spline, 0]);
  equations.splice(0, 0, [0, 1]);
  equations.push([splines - 2, 1], [splines - 1, 1]);
  const [left, right] = [zeros(equations.length), zeros(equations.length)];
  equations.forEach(([spline, extra], row) => {
    left[row].set(knotValues(4, extra), spline);
    right[row].set(knotValues(4, order + extra), spline);
  });
  const transpose = solveInPlace(left, right).slice(ghosts, ghosts + n);
  return transpose.map((_, i) => Float64Array.from(transpose, (row) => row[ghosts + i]));
}

/** The printed closure: the first two equations, and their right sides at the end node. */
const QUINTIC_CLOSURE = {
  columns: [
    [37, 8, 1],
    [82, 33, 26, 1],
    [21, 18, 66, 26, 1],
    [1, 26, 66, 26, 1],
  ],
  right: [
    [-54.5, -29],
    [80, 8],
    [46, 108],
  ],
};

function quinticWeights(n: number, order: number): Matrix {
  const size = n + 4;
  const column = (j: number): Row => {
    if (2 * j < size) {
      const weights = Float64Array.from(QUINTIC_CLOSURE.columns[Math.min(j, 3)]);
      return { start: Math.max(0, j - 2), weights };
    }
    const { start, weights } = column(size - 1 - j);
    return { start: size - start - weights.length, weights: weights.reverse() };
  };
  const solve = leftSolver(Array.from({ length: size }, (_, j) => column(j)));
  // The papers scale the spline to (1 26 66 26 1).
  const stencil = knotValues(5, order).map((value) => Math.round(120 * value));
  const closure = QUINTIC_CLOSURE.right[order - 1];
  return zeros(n, size).map((right, i) => {
    right.set(stencil.toReversed(), i);
    if (i === 0) right.set(closure);
    if (i === n - 1) right.set(closure.map((v) => (-1) ** order * v).reverse(), size - 2);
    return solve(right).slice(2, n + 2);
  });
}

function ghostBasis(
  name: string,
  degree: number,
  rule: Rule,
  unitWeights: (n: number, order: number) => Matrix,
): Basis {
  // (1 11 11 1) annihilates the sawtooth, so the quartic's weights do not decay.
  const banded = degree === 5;
  const highestOrder = degree - 2;
  return {
    name,
    minimumPoints: degree + 1,
    highestOrder,
    defaultNodes: 'uniform',
    banded,
    fromPapers: true,
    objection({ uniform, periodic }) {
      if (periodic && !banded) return 'is not periodic; use quartic';
      return uniform ? undefined : 'needs uniform nodes';
    },
    caution: ({ periodic }, order) =>
      periodic
        ? ruleCaution(rule, order)
        : `The basis ${name} is inconsistent: it takes the solution to be zero beyond the ends, ` +
          `and holds only where it is flat and zero near both. Use ${name.replace('ghost-', '')}.`,
    derivative(line, order) {
      const nodes = countingNodes(line.nodes.length);
      const derivative = (k: number): Matrix => unitWeights(nodes.length, k);
      const weights = applyRule(rule, { nodes, smoothness: highestOrder, derivative }, order);
      return scaleInPlace(weights, spacing(line) ** -order);
    },
    ...splineRows(degree),
  };
}

export const ghostQuartic = (rule: Rule): Basis =>
  ghostBasis('ghost-quartic', 4, rule, quarticWeights);

export const ghostQuintic = (rule: Rule): Basis =>
  ghostBasis('ghost-quintic', 5, rule, quinticWeights);
