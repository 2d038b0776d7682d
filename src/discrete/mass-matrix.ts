/** A constant operator on the time derivative, as in u_t − u_xxt, in one dimension. */
import { inTime, type LinearForm, linearForm } from '../language/derivative.js';
import { evaluate } from '../language/evaluate.js';
import {
  add,
  type Expr,
  multiply,
  negate,
  parametersIn,
  sum,
  Uses,
} from '../language/expression.js';
import { type LineOperator, rowAt } from '../linalg/line-operator.js';
import { type Matrix, solveInPlace, tabulate, zeros } from '../linalg/matrix.js';
import { dot } from '../linalg/rows.js';
import { parameterValues } from '../model/constants.js';
import type { Closure } from './closure.js';
import { nodeAt, shapeOf, wrap } from './grid.js';
import { type Operators, UNCLAMPED } from './operator.js';
import type { Problem } from './problem.js';
import { meanGrowth } from './radius.js';
import { indicator } from './stencils.js';

/**
 * The state's true rate is `inverse` times its pointwise `rate`. At the nodes that the boundary
 * conditions set, that rate is how fast their data change.
 */
export interface MassMatrix {
  readonly state: number;
  readonly inverse: Matrix;
  rate(pointwise: Expr): Expr;
  /** Parameters that were built into the matrix. */
  readonly parameters: readonly string[];
  /** The spectral radius of the inverse after an operator, or alone. */
  radiusAfter(operator?: LineOperator): number;
}

const MOST_POINTS = 2049;

function addRow(
  target: Float64Array,
  operator: LineOperator | undefined,
  node: number,
  factor: number,
): void {
  const { start, weights } = operator ? rowAt(operator, node) : { start: node, weights: [1] };
  weights.forEach((weight, k) => (target[wrap(start + k, target.length)] += factor * weight));
}

export function massMatrixOf(
  problem: Problem,
  state: number,
  closures: readonly Closure[],
  operators: Operators,
): MassMatrix {
  const { massMatrix, entry, state: own } = problem.states[state];
  const [{ nodes }] = problem.axes;
  const n = nodes.length;
  if (n > MOST_POINTS) {
    entry.fail(`an operator on the time derivative takes at most ${MOST_POINTS} points, not ${n}`);
  }
  const parameters = parameterValues(problem.parameters);
  const factors: Expr[] = [];
  const fill = (row: Float64Array, node: number, order: number, factor: Expr): void => {
    factors.push(factor);
    addRow(
      row,
      order > 0 ? operators(0, order, UNCLAMPED) : undefined,
      node,
      evaluate(factor, { parameters }),
    );
  };

  const matrix = zeros(n);
  const given = new Map<number, LinearForm>();
  for (const { face, residuals } of closures.filter((closure) => closure.state === state)) {
    residuals.forEach((residual, depth) => {
      const form =
        linearForm(residual, () => true) ??
        entry.fail(`with this operator, conditions on ${own.name} must be linear`);
      const node = nodeAt(shapeOf(problem.axes), face, depth);
      given.set(node, form);
      for (const [term, factor] of form.coefficients) {
        if (term.name !== own.name || term.time !== own.time || factor.uses & Uses.time) {
          entry.fail(
            `with this operator, conditions on ${own.name} need constant factors and no other field`,
          );
        }
        fill(matrix[node], face.side * (n - 1), term.space[0], factor);
      }
    });
  }
  matrix.forEach((row, node) => {
    if (!given.has(node)) for (const [order, factor] of massMatrix!) fill(row, node, order, factor);
  });

  const size = (rows: Matrix): number => Math.max(...rows.map((row) => Math.hypot(...row)));
  const scales = matrix.map((row) => 1 / Math.hypot(...row));
  const scaled = matrix.map((row, i) => row.map((weight) => weight * scales[i]));
  const solved = solveInPlace(
    scaled,
    tabulate(n, (i, j) => Number(i === j)),
  );
  if (!(size(solved) < 1e13)) {
    entry.fail(
      'the operator on the time derivative has no inverse under these boundary conditions',
    );
  }
  const inverse = solved.map((row) => row.map((weight, j) => weight * scales[j]));
  const changes = [...given].map(([node, { rest }]) =>
    multiply(
      indicator(problem.axes[0], 0, (k) => k === node),
      negate(inTime(rest)),
    ),
  );
  return {
    state,
    inverse,
    rate: (pointwise) =>
      given.size > 0
        ? add(
            multiply(
              indicator(problem.axes[0], 0, (k) => !given.has(k)),
              pointwise,
            ),
            sum(changes),
          )
        : pointwise,
    parameters: [...parametersIn(factors)],
    radiusAfter(operator) {
      const rows = zeros(n);
      rows.forEach((row, node) => given.has(node) || addRow(row, operator, node, 1));
      const times = (factor: Matrix, vector: Float64Array): Float64Array =>
        Float64Array.from(factor, (row) => dot(row, vector));
      return meanGrowth(n, (vector) => times(inverse, times(rows, vector)), 30);
    },
  };
}
