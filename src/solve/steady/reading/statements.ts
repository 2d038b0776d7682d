/** The equations, conditions and formulas of a problem, read for one grid. */
import {
  add,
  type Expr,
  ExpressionError,
  field,
  multiply,
  parameter,
  rewrite,
  sum,
} from '../../../language/expression.js';
import type { Scope } from '../../../language/resolve.js';
import { readConditions } from '../../../model/boundary.js';
import { type Constants, readName } from '../../../model/constants.js';
import type { Entry } from '../../../model/entry.js';
import { readAssignments, readExact, type Solution } from '../../../model/formulas.js';
import type { Axis } from '../../../model/grid.js';
import type { DataArrays } from '../../../model/data.js';
import { readExpression, readScope, readStatement, type Statement } from '../../../model/scope.js';
import { matchFields } from '../collocation/layout.js';
import type { CollocationProblem, Constraint } from '../collocation/problem.js';
import { coincide, type Join, jumpPlaces, readLinks, smoothLinks } from './joins.js';
import { readInitialConditions, timeAsAxis } from './time-axis.js';

type Key = 'define' | 'initial' | 'boundary' | 'exact' | 'outputs' | 'data';

export interface Context {
  readonly keys: Partial<Record<Key, Entry>> & { readonly equations: Entry };
  /** With the eigenvalue among its parameters. */
  readonly constants: Constants;
  readonly fields: readonly string[];
  /** The names of projected loads. */
  readonly loads: readonly string[];
  readonly arrays?: DataArrays;
  readonly hasTime: boolean;
  readonly joins: readonly Join[];
  readonly warnings: Set<string>;
}

export type Statements = Pick<
  CollocationProblem,
  'equations' | 'constraints' | 'joins' | 'guess' | 'outputs'
> & { readonly exact: Solution };

function scopeOf(context: Context, axes: readonly Axis[]): Scope {
  const { keys, constants, hasTime, joins, warnings } = context;
  // Loads are read as fields, so that a derivative of one is noticed and not taken for zero.
  const fields = [...context.fields, ...context.loads];
  const data = { names: keys.data, arrays: context.arrays };
  const scope = readScope({
    axes,
    constants,
    fields,
    definitions: keys.define,
    data,
    hasTime,
    warnings,
  });
  const atJoin = (x: number): boolean => joins.some(({ at }) => coincide(at, x, axes[0]));
  return {
    ...scope,
    // A jump at a join lies in no element, and the join's own conditions carry the flux.
    smooth: (operand, axis) =>
      joins.length > 0 && jumpPlaces([operand], constants.values).every(atJoin)
        ? operand
        : scope.smooth!(operand, axis),
  };
}

/** `axes` has time last, if the problem has it; `cuts` are the joins in space. */
export function readStatements(
  context: Context,
  axes: readonly Axis[],
  cuts: readonly number[],
): Statements {
  const { keys, fields, loads, hasTime } = context;
  const space = hasTime ? axes.slice(0, -1) : axes;
  const scope = scopeOf(context, space);
  const lower = (expression: Expr, entry: Entry): Expr =>
    entry.blame(() =>
      rewrite(hasTime ? timeAsAxis(expression, space.length) : expression, (node) => {
        if (node.kind !== 'field' || !loads.includes(node.name)) return undefined;
        if (node === field(node.name)) return parameter(node.name);
        throw new ExpressionError(`the load ${node.name} has no derivative`);
      }),
    );
  const statement = (expression: Expr, entry: Entry): Statement => ({
    residual: lower(expression, entry),
    entry,
  });

  const equations = keys.equations
    .list()
    .map((entry) => statement(readStatement(entry, scope).residual, entry));
  if (equations.length !== fields.length) {
    (equations[fields.length]?.entry ?? keys.equations).fail(
      `there must be one equation for each field (${fields.join(', ')}), but there are ${equations.length}`,
    );
  }
  const exact = readExact(keys.exact, { ...scope, fields });
  const constraints = readConditions(keys.boundary, space, { ...scope, fields }, exact).map(
    ({ coefficients, rest, face, field, entry }): Constraint => {
      const terms = [...coefficients].map(([term, factor]) => multiply(factor, term));
      return {
        ...statement(add(sum(terms), rest), entry),
        axis: face.axis,
        side: face.side,
        field,
      };
    },
  );
  const matches = matchFields(equations, fields, axes.length - 1, keys.equations);
  const starts = hasTime && !axes.at(-1)!.periodic;
  if (starts)
    constraints.push(...readInitialConditions(keys.initial, matches, scope, exact, keys.equations));
  const targets = fields.map((name) => field(name));
  const guess = [...readAssignments(starts ? undefined : keys.initial, targets, scope, exact)].map(
    ([{ name }, { formula, entry }]) => [name, statement(formula, entry)] as const,
  );

  const smooth = smoothLinks(matches, keys.equations);
  const joins = cuts.map((x) => {
    const join = context.joins.find(({ at }) => coincide(at, x, axes[0]));
    return (join ? readLinks(join, scope, smooth.length) : smooth).map(({ left, right, entry }) => {
      return { left: lower(left, entry), right: lower(right, entry), entry };
    });
  });
  const outputs = new Map(fields.map((name) => [name, statement(field(name), keys.equations)]));
  for (const { key, value } of keys.outputs?.members() ?? []) {
    const name = readName(key, (name) => outputs.has(name));
    outputs.set(name, statement(readExpression(value, scope), value));
  }
  const formulas = [...exact].map(
    ([name, formula]) => [name, lower(formula, keys.exact!)] as const,
  );
  return {
    equations,
    constraints,
    joins,
    guess: new Map(guess),
    outputs,
    exact: new Map(formulas),
  };
}
