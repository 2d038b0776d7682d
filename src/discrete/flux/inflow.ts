/**
 * A flow that comes in through a wall where only the slope is given, as under `all: u_n = 0`. A flux
 * makes that slope felt only through diffusion. Where the flow is the stronger over one cell, the end
 * node would follow the slope inside, which lies downstream of it, and the field would grow without bound.
 */
import { alongAxis, expand, orderAlong, partial } from '../../language/derivative.js';
import {
  apply,
  type Expr,
  field,
  type FieldExpr,
  fieldsOf,
  multiply,
  NO_ORDERS,
  number,
  ONE,
  raise,
  subtract,
  ZERO,
} from '../../language/expression.js';
import type { Face } from '../../model/domain.js';
import type { FluxSetting } from './axes.js';
import type { Inflow } from './cell-scheme.js';
import { type WallCondition, withGivenSlopes } from './walls.js';

/** The cell Peclet number from which the flow counts as the stronger. */
const STRONG = 1;

/** The rate of `own` has `factor` × the derivative of `carried`. `conditions` are the natural ones on the face. */
export function inflowAt(
  { roots, evolved, grid }: FluxSetting,
  face: Face,
  conditions: readonly WallCondition[],
  own: FieldExpr,
  carried: Expr,
  factor: Expr,
): Inflow | undefined {
  const { axis, side } = face;
  const given = conditions.filter(({ state }) => state === own);
  if (given.length !== 1 || fieldsOf(given[0].residual).includes(own)) return undefined;
  const [drift, slope] = [
    multiply(factor, partial(carried, own)),
    withGivenSlopes(alongAxis(carried, axis), conditions),
  ];
  const diffusivity = partial(
    expand(roots[evolved.indexOf(own)]),
    field(own.name, raise(NO_ORDERS, axis, 2)),
  );
  if (drift === ZERO || [drift, slope, diffusivity].some((part) => orderAlong(part, axis) > 0))
    return undefined;
  const { nodes } = grid[axis];
  const width = side ? nodes.at(-1)! - nodes.at(-2)! : nodes[0] - nodes[1];
  const excess = subtract(diffusivity, multiply(number(width / STRONG), drift));
  return { slope, isStrong: subtract(ONE, apply('step', excess)) };
}
