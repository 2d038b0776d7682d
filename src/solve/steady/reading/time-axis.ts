/** Time as the last axis of a steady problem. */
import {
  coordinate,
  type Expr,
  field,
  NO_ORDERS,
  raise,
  rewrite,
  subtract,
} from '../../../language/expression.js';
import type { Scope } from '../../../language/resolve.js';
import type { Entry } from '../../../model/entry.js';
import { readAssignments, type Solution, stateName } from '../../../model/formulas.js';
import type { Statement } from '../../../model/scope.js';
import { type Match, matchFields } from '../collocation/layout.js';
import { type CollocationProblem, type Constraint, orderAlong } from '../collocation/problem.js';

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
): Constraint[] {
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
    return { residual, entry, axis, side: 0, field: target.name };
  });
}

/**
 * The same problem with each rate as a field of its own. Collocating u_tt directly multiplies a
 * wave that the element cannot resolve by 30 or more in every element; at first order it is 1.03.
 */
export function firstOrderInTime(problem: CollocationProblem): CollocationProblem {
  const { fields, equations, constraints, outputs, entries } = problem;
  const axis = problem.spans.length - 1;
  const matches = matchFields(equations, fields, axis, entries.equations);
  const rate = (name: string, order: number): string =>
    order ? `${name}_${'t'.repeat(order)}` : name;
  const reduced = <Given extends Statement>(statement: Given): Given => ({
    ...statement,
    residual: rewrite(statement.residual, (node) => {
      if (node.kind !== 'field') return undefined;
      const { order } = matches.find((match) => match.field === node.name)!;
      const taken = Math.max(0, Math.min(node.space[axis], order - 1));
      return field(rate(node.name, taken), raise(node.space, axis, -taken));
    }),
  });
  const rates = matches.flatMap(({ field: name, order }, e) =>
    Array.from({ length: Math.max(0, order - 1) }, (_, k) => ({
      name: rate(name, k + 1),
      residual: subtract(field(rate(name, k), raise(NO_ORDERS, axis)), field(rate(name, k + 1))),
      entry: equations[e].entry,
    })),
  );
  return {
    ...problem,
    fields: [...fields, ...rates.map(({ name }) => name)],
    equations: [...equations.map(reduced), ...rates],
    constraints: constraints.map((constraint) => ({
      ...reduced(constraint),
      field: rate(
        constraint.field,
        constraint.axis === axis ? orderAlong(constraint.residual, axis) : 0,
      ),
    })),
    outputs: new Map([...outputs].map(([name, output]) => [name, reduced(output)])),
  };
}
