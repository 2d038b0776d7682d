/** The keys `exact` and `initial`: formulas for the fields. */
import { substituteFields } from '../language/derivative.js';
import {
  type Expr,
  type FieldExpr,
  field,
  fieldsOf,
  NO_ORDERS,
  Uses,
} from '../language/expression.js';
import { resolve, type Scope } from '../language/resolve.js';
import type { Syntax } from '../language/syntax.js';
import type { Entry } from './entry.js';
import { readEquationSyntax } from './scope.js';

/** A formula in space and time for each field that has one. */
export type Solution = ReadonlyMap<string, Expr>;

export interface Assignment {
  readonly formula: Expr;
  readonly entry: Entry;
}

export const isExact = (entry: Entry): boolean =>
  entry.kind === 'text' && entry.text().trim().toLowerCase() === 'exact';

export const standsForExact = (syntax: Syntax, scope: Scope): boolean =>
  syntax.kind === 'name' && syntax.name === 'exact' && !scope.declared.has('exact');

/** `expression` with the exact solution in place of its fields. */
export function exactValue(expression: Expr, exact: Solution, entry: Entry): Expr {
  const missing = fieldsOf(expression).find(({ name }) => !exact.has(name));
  if (missing) entry.fail(`"exact" stands here, but the key "exact" does not give ${missing.name}`);
  return entry.blame(() => substituteFields(expression, exact));
}

/** `u` and `u_t` as the user writes them. */
export const stateName = ({ name, time }: FieldExpr): string =>
  time === 0 ? name : `${name}_${'t'.repeat(time)}`;

/** Reads `u = formula` lines for some of `targets`. A formula may use fields given before it. A bare `exact` need not cover the `optional` ones. */
export function readAssignments(
  list: Entry | undefined,
  targets: readonly FieldExpr[],
  scope: Scope,
  exact: Solution,
  optional: readonly FieldExpr[] = [],
): Map<FieldExpr, Assignment> {
  const given = new Map<FieldExpr, Assignment>();
  const earlier = new Map<string, Expr>();
  const entries = list?.list() ?? [];
  for (const entry of entries.filter((item) => !isExact(item))) {
    const { left, right } = readEquationSyntax(entry, scope);
    const named = entry.blame(() => resolve(left, scope));
    const target =
      targets.find((candidate) => candidate === named) ??
      entry.fail(
        `surplus condition: ${list!.path} takes only ${targets.map(stateName).join(', ')}`,
      );
    if (given.has(target)) entry.fail(`surplus condition: ${stateName(target)} is given twice`);
    const written = standsForExact(right, scope)
      ? exactValue(target, exact, entry)
      : entry.blame(() => resolve(right, scope));
    const later = fieldsOf(written).find(({ name, time }) => time > 0 || !earlier.has(name));
    if (later) entry.fail(`${stateName(later)} has no formula yet, so it cannot stand here`);
    const formula = entry.blame(() => substituteFields(written, earlier));
    given.set(target, { formula, entry });
    if (target.time === 0) earlier.set(target.name, formula);
  }
  for (const entry of entries.filter(isExact)) {
    for (const target of targets.filter((candidate) => !given.has(candidate))) {
      if (optional.includes(target) && !exact.has(target.name)) continue;
      given.set(target, { formula: exactValue(target, exact, entry), entry });
    }
  }
  return given;
}

export function readExact(list: Entry | undefined, scope: Scope): Solution {
  const targets = scope.fields.map((name) => field(name, NO_ORDERS));
  const solution = new Map<string, Expr>();
  for (const [{ name }, { formula, entry }] of readAssignments(list, targets, scope, new Map())) {
    if (formula.uses & Uses.random) entry.fail('an exact solution cannot use random()');
    solution.set(name, formula);
  }
  return solution;
}
