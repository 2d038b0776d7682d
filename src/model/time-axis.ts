/** Time as the last axis of a steady problem. */
import {
  coordinate,
  type Expr,
  field,
  NO_ORDERS,
  raise,
  rewrite,
  subtract,
} from '../language/expression.js';
import type { Scope } from '../language/resolve.js';
import type { Condition } from './boundary.js';
import type { Entry } from './entry.js';
import { readAssignments, type Solution, stateName } from './formulas.js';
import type { Match } from './orders.js';

export const timeAsAxis = (expression: Expr, axis: number): Expr =>
  rewrite(expression, (node) => {
    if (node.kind === 'time') return coordinate(axis);
    return node.kind === 'field' ? field(node.name, raise(node.space, axis, node.time)) : undefined;
  });

/** The key `initial`, as conditions on the first face of the time axis. */
export function readInitialConditions(
  list: Entry | undefined,
  matches: readonly Match[],
  scope: Scope,
  exact: Solution,
  equations: Entry,
): Condition[] {
  const axis = scope.axes.length;
  const targets = matches.flatMap(({ field: name, order }) =>
    Array.from({ length: order }, (_, k) => field(name, NO_ORDERS, k)),
  );
  const given = readAssignments(list, targets, scope, exact);
  return targets.map((target) => {
    const { formula, entry } =
      given.get(target) ??
      (list ?? equations).fail(
        `missing initial condition: add ${stateName(target)} = ... under "initial"`,
      );
    const residual = timeAsAxis(subtract(target, formula), axis);
    const face = { name: 'tmin', axis, side: 0 } as const;
    return { residual, entry, face, field: target.name, fromAll: false, fromExact: false };
  });
}
