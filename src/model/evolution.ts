/** Equations as printed, to a first-order system: one rate for each state. */
import { expand, linearForm } from '../language/derivative.js';
import { evaluate, type ParameterValues } from '../language/evaluate.js';
import {
  divide,
  type Expr,
  field,
  type FieldExpr,
  fieldsOf,
  isApplied,
  multiply,
  negate,
  NO_ORDERS,
  ONE,
  replace,
  subtract,
  Uses,
  ZERO,
} from '../language/expression.js';
import type { Entry } from './entry.js';
import { stateName } from './formulas.js';
import type { Statement } from './scope.js';

/** A quantity that is stepped in time: a field, or the velocity of a second-order field. */
export interface StateEquation {
  readonly state: FieldExpr;
  readonly rate: Expr;
  /** The rate by the chain rule, which shows its orders and its coefficients. */
  readonly expanded: Expr;
  /** For each order of an operator on the time derivative, its constant factor. `rate` is then what that equals. */
  readonly massMatrix?: ReadonlyMap<number, Expr>;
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
function linearRow(
  { residual: written, entry }: Statement,
  highest: readonly FieldExpr[],
  dimensions: number,
  parameters: ParameterValues,
): { row: Expr[]; massMatrix?: StateEquation['massMatrix'] } {
  const isHighest = (term: FieldExpr): boolean =>
    highest.some(({ name, time }) => name === term.name && time === term.time);
  const residual = entry.blame(() =>
    replace(written, (node) =>
      isApplied(node, 'derivative') && fieldsOf(node).some(isHighest) ? expand(node) : undefined,
    ),
  );
  const terms = fieldsOf(residual).filter(isHighest);
  if (terms.length === 0) {
    entry.fail(
      `this equation has none of ${highest.map(stateName).join(', ')}; ` +
        'a quantity that follows from the fields belongs under "define"',
    );
  }
  const { coefficients, rest } =
    entry.blame(() => linearForm(residual, isHighest)) ??
    entry.fail('the equation must be linear in its highest time derivative');
  if (!terms.some(hasSpace)) {
    return { row: [...highest.map((term) => coefficients.get(term) ?? ZERO), negate(rest)] };
  }
  const [{ name }] = terms;
  const what = 'a space derivative of the highest time derivative';
  if (dimensions > 1) entry.fail(`${what} is supported in one dimension only`);
  if (terms.some((term) => term.name !== name))
    entry.fail(`${what} cannot stand with another field's`);
  if ([...coefficients.values()].some(({ uses }) => uses & ~Uses.parameter)) {
    entry.fail(`with ${what}, the factors of ${name}'s highest time derivative must be constants`);
  }
  // The operator is made positive, so that the signs of the other terms mean what they usually do.
  const own = highest.find((term) => term.name === name)!;
  const sign = evaluate(coefficients.get(own) ?? ONE, { parameters }) < 0 ? negate(ONE) : ONE;
  return {
    row: [...highest.map((term) => (term === own ? ONE : ZERO)), multiply(sign, negate(rest))],
    massMatrix: new Map(
      [...coefficients].map(([term, factor]) => [term.space[0], multiply(sign, factor)]),
    ),
  };
}

export function toFirstOrder(
  fields: readonly string[],
  equations: readonly Statement[],
  list: Entry,
  dimensions: number,
  parameters: ParameterValues,
): StateEquation[] {
  const highest = fields.map((name) => highestTimeDerivative(name, equations, list));
  const forms = equations.map((equation) => linearRow(equation, highest, dimensions, parameters));
  const rows = forms.map(({ row }) => row);
  forms.forEach(({ row, massMatrix }) => {
    const other = rows.findIndex(
      (them) => massMatrix && them !== row && them[row.indexOf(ONE)] !== ZERO,
    );
    equations[other]?.entry.fail(
      'a time derivative that carries an operator can stand in its own equation only',
    );
  });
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
      .filter(
        (row) => !pivots.includes(row) && evaluate(expand(rows[row][column]), { parameters }) !== 0,
      )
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
    const { massMatrix } = forms[pivots[column]];
    const rate = divide(row[fields.length], row[column]);
    const own = { rate, expanded: entry.blame(() => expand(rate)), massMatrix, entry };
    if (time === 1) return [{ ...own, state: field(name) }];
    const velocity = field(name, NO_ORDERS, 1);
    return [
      { state: field(name), rate: velocity, expanded: velocity, entry },
      { ...own, state: velocity },
    ];
  });
}
