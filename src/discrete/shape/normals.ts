/** A slope along a wall's normal as one term, so that a condition reads one row and not one for each axis. */
import { totalOrder } from '../../language/derivative.js';
import {
  type Expr,
  field,
  type FieldExpr,
  fieldsOf,
  multiply,
  NO_ORDERS,
  normal,
  raise,
  replace,
  sum,
} from '../../language/expression.js';
import type { NodeRow } from '../../linalg/node-rows.js';
import { mix } from '../../linalg/rows.js';
import type { Foot } from '../../model/shape/figure.js';
import type { Lattice } from '../../model/shape/lattice.js';
import { normalOf } from './feet.js';

/** No condition on a shape has a second derivative, so one can stand for that term. */
export const isAlongNormal = (term: FieldExpr): boolean => totalOrder(term) === 2;

export function withNormalTerms(residual: Expr, { counts }: Lattice): Expr {
  const terms = new Map(
    fieldsOf(residual).map(({ name, time }) => [
      sum(
        counts.map((_, axis) => multiply(normal(axis), field(name, raise(NO_ORDERS, axis), time))),
      ),
      field(name, [1, 1, 0], time),
    ]),
  );
  return replace(residual, (node) => terms.get(node));
}

/** From the slopes for each cell, which have the same columns. */
export const normalRow = (foot: Foot, slopes: readonly NodeRow[], lattice: Lattice): NodeRow => ({
  ...slopes[0],
  weights: mix(
    slopes.map(({ weights }) => weights as Float64Array),
    normalOf(foot, lattice).map((own, axis) => own / lattice.spacings[axis]),
  ),
});
