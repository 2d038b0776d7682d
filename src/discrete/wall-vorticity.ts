/**
 * A wall gives a stream function two conditions, and the vorticity none. The stream function's own
 * equation then sets the vorticity there, with a penalty on the second condition, as in Thom's formula (1933).
 */
import { orderAlong, partial } from '../language/derivative.js';
import {
  divide,
  field,
  fieldsOf,
  isStatic,
  multiply,
  NO_ORDERS,
  number,
  raise,
  subtract,
  ZERO,
} from '../language/expression.js';
import { type Condition, fieldNames } from '../model/boundary.js';
import { wallsOf } from '../model/domain.js';
import { fieldOrder } from '../model/orders.js';
import { isTangential, reduceConditions } from '../model/reduce.js';
import { endSpacing } from '../weights/nodes.js';
import type { Problem } from './problem.js';

/** Times the inverse of the first spacing. */
const PENALTY = 2;

/** The problem's conditions, with each such second one turned into one on the vorticity. */
export function withWallVorticity(problem: Problem): Condition[] {
  const conditions = [...problem.conditions];
  for (const { state, role, expanded } of problem.states) {
    if (role !== 'constraint' || state.time > 0) continue;
    for (const face of wallsOf(problem.axes)) {
      const here = conditions.filter((condition) => condition.face.name === face.name);
      const own = here
        .filter(({ residual }) => `${fieldNames(residual)}` === state.name)
        .sort((a, b) => orderAlong(a.residual, face.axis) - orderAlong(b.residual, face.axis));
      const vorticity = fieldsOf(expanded).find(
        (term) =>
          term === field(term.name) &&
          term !== state &&
          fieldOrder(problem, term.name, face.axis) === 2 &&
          isStatic(partial(expanded, term)) &&
          !here.some(({ field }) => field === term.name),
      );
      if (own.length !== 2 || !vorticity || fieldOrder(problem, state.name, face.axis) !== 2)
        continue;
      const [value, second] = own;
      const order = orderAlong(second.residual, face.axis);
      if (orderAlong(value.residual, face.axis) > 0 || order < 1 || order > 2) continue;
      const across = (count: number): typeof state =>
        field(state.name, raise(NO_ORDERS, face.axis, count));
      const inward =
        (face.side ? -PENALTY : PENALTY) / endSpacing(problem.axes[face.axis], face.side);
      const miss = divide(second.residual, partial(second.residual, across(order)));
      const penalised = subtract(
        expanded,
        multiply(multiply(partial(expanded, across(2)), number(order === 2 ? 1 : -inward)), miss),
      );
      const [, , residual] = reduceConditions(
        [value.residual, second.residual, penalised],
        face.axis,
      );
      if (residual === ZERO || fieldsOf(residual).some((term) => isTangential(term, face.axis)))
        continue;
      conditions[conditions.indexOf(second)] = {
        ...second,
        residual,
        field: vorticity.name,
        isDerived: true,
      };
    }
  }
  return conditions;
}
