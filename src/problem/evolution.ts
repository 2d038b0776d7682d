/** Equations as printed, to a first-order system: one rate for each state. */
import { linearForm } from '../language/derivative.js';
import { evaluate, type ParameterValues } from '../language/evaluate.js';
import {
  divide,
  type Expr,
  field,
  type FieldExpr,
  fieldsOf,
  multiply,
  negate,
  NO_ORDERS,
  subtract,
  ZERO,
} from '../language/expression.js';
import type { Entry } from './entry.js';
import { stateName } from './formulas.js';
import type { Statement } from './scope.js';

/** A quantity that is stepped in time: a field, or the velocity of a second-order field. */
export interface StateEquation {
  readonly state: FieldExpr;
  readonly rate: Expr;
  readonly entry: Entry;
}

const hasSpace = (term: FieldExpr): boolean => term.space.some((order) => order > 0);

function highestTimeDerivative(
  name: string,
  equations: readonly Statement[],
  list: Entry,
): FieldExpr {
  let order = 0;
  for (const { residual, entry } of equations) {
    for (const term of fieldsOf(residual).filter((term) => term.name === name)) {
      if (term.time > 2) entry.fail('time derivatives go up to the second; add a field for more');
      order = Math.max(order, term.time);
    }
  }
  if (order === 0) list.fail(`no equation has a time derivative of ${name}`);
  return field(name, NO_ORDERS, order);
}

/** The coefficients of the highest time derivatives, then the right-hand side. */
function linearRow({ residual, entry }: Statement, highest: readonly FieldExpr[]): Expr[] {
  const isHighest = (term: FieldExpr): boolean =>
    highest.some(({ name, time }) => name === term.name && time === term.time);
  const terms = fieldsOf(residual).filter(isHighest);
  if (terms.length === 0) {
    entry.fail(
      `this equation has none of ${highest.map(stateName).join(', ')}; ` +
        'a quantity that follows from the fields belongs under "define"',
    );
  }
  if (terms.some(hasSpace)) {
    entry.fail('a space derivative of the highest time derivative is not supported');
  }
  const form =
    entry.blame(() => linearForm(residual, isHighest)) ??
    entry.fail('the equation must be linear in its highest time derivative');
  return [...highest.map((term) => form.coefficients.get(term) ?? ZERO), negate(form.rest)];
}

export function toFirstOrder(
  fields: readonly string[],
  equations: readonly Statement[],
  list: Entry,
  parameters: ParameterValues,
): StateEquation[] {
  const highest = fields.map((name) => highestTimeDerivative(name, equations, list));
  const rows = equations.map((equation) => linearRow(equation, highest));
  if (rows.length !== fields.length) {
    (equations[fields.length]?.entry ?? list).fail(
      `there must be one equation for each field (${fields.join(', ')}), but there are ${rows.length}`,
    );
  }

  // Gauss-Jordan elimination on the trees, for equations that mix time derivatives.
  const pivots: number[] = [];
  const filled = (row: number): number => rows[row].slice(0, -1).filter((c) => c !== ZERO).length;
  highest.forEach((term, column) => {
    const [pivot] = [...rows.keys()]
      .filter((row) => !pivots.includes(row) && evaluate(rows[row][column], { parameters }) !== 0)
      .sort((a, b) => filled(a) - filled(b));
    if (pivot === undefined) {
      (equations.find(({ residual }) => fieldsOf(residual).includes(term))?.entry ?? list).fail(
        `the equations do not determine ${stateName(term)}: its factor is zero`,
      );
    }
    pivots.push(pivot);
    rows.forEach((row, index) => {
      if (index === pivot) return;
      const factor = divide(row[column], rows[pivot][column]);
      rows[index] = row.map((value, k) =>
        k === column ? ZERO : subtract(value, multiply(factor, rows[pivot][k])),
      );
    });
  });

  return highest.flatMap(({ name, time }, column) => {
    const row = rows[pivots[column]];
    const { entry } = equations[pivots[column]];
    const rate = divide(row[fields.length], row[column]);
    if (time === 1) return [{ state: field(name), rate, entry }];
    const velocity = field(name, NO_ORDERS, 1);
    return [
      { state: field(name), rate: velocity, entry },
      { state: velocity, rate, entry },
    ];
  });
}
