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
  replace,
  subtract,
  ZERO,
} from '../language/expression.js';
import type { Entry } from './entry.js';
import { stateName } from './formulas.js';
import type { Statement } from './scope.js';

/** A field, the velocity of a second-order field, or a time derivative that stands under an operator. */
export interface StateEquation {
  readonly state: FieldExpr;
  readonly rate: Expr;
  /** The rate by the chain rule, which shows its orders and its coefficients. */
  readonly expanded: Expr;
  /**
   * A state that is not stepped. A `constraint` is solved for so that `rate` vanishes, and a
   * `pressure` so that the flow keeps its continuity.
   */
  readonly role?: 'constraint' | 'pressure';
  readonly entry: Entry;
}

/** Whether a state is only the solver's: a time derivative that has to be solved for. */
export const isAuxiliary = ({ state, role }: StateEquation): boolean =>
  Boolean(role) && state.time > 0;

export interface FirstOrder {
  readonly stepped: StateEquation[];
  /** What is not stepped, and the equations that are left to determine it. */
  readonly unknowns: FieldExpr[];
  readonly constraints: Statement[];
}

function highestTimeDerivative(name: string, equations: readonly Statement[]): FieldExpr {
  let order = 0;
  for (const { residual, entry } of equations) {
    for (const term of fieldsOf(residual).filter((term) => term.name === name)) {
      if (term.time > 2) entry.fail('time derivatives go up to the second; add a field for more');
      order = Math.max(order, term.time);
    }
  }
  return field(name, NO_ORDERS, order);
}

export const isOf = (state: FieldExpr, { name, time }: FieldExpr): boolean =>
  state.name === name && state.time === time;

/** The coefficients of the time derivatives, then the right-hand side. */
function linearRow({ residual: written, entry }: Statement, rates: readonly FieldExpr[]): Expr[] {
  const isRate = (term: FieldExpr): boolean => rates.includes(term);
  const residual = entry.blame(() =>
    replace(written, (node) =>
      isApplied(node, 'derivative') && fieldsOf(node).some(isRate) ? expand(node) : undefined,
    ),
  );
  const { coefficients, rest } =
    entry.blame(() => linearForm(residual, isRate)) ??
    entry.fail('the equation must be linear in its highest time derivative');
  return [...rates.map((term) => coefficients.get(term) ?? ZERO), negate(rest)];
}

export function toFirstOrder(
  fields: readonly string[],
  equations: readonly Statement[],
  list: Entry,
  parameters: ParameterValues,
): FirstOrder {
  const highest = fields.map((name) => highestTimeDerivative(name, equations));
  if (highest.every(({ time }) => time === 0))
    list.fail(`no equation has a time derivative of ${fields.join(' or ')}`);
  const terms = fieldsOf(
    ...equations.map(({ residual, entry }) => entry.blame(() => expand(residual))),
  );
  const underOperator = highest.filter(
    (own) => own.time > 0 && terms.some((term) => isOf(own, term) && term !== own),
  );
  const rates = highest.filter((own) => own.time > 0 && !underOperator.includes(own));
  const rows = equations.map((equation) => linearRow(equation, rates));

  // Gauss-Jordan elimination on the trees, for equations that mix time derivatives.
  const pivots: number[] = [];
  const filled = (row: number): number => rows[row].slice(0, -1).filter((c) => c !== ZERO).length;
  rates.forEach((term, column) => {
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

  const stepped = highest.flatMap((own): StateEquation[] => {
    const { name, time } = own;
    if (time === 0) return [];
    const column = rates.indexOf(own);
    const row = rows[pivots[column]];
    const { entry } =
      equations[pivots[column]] ??
      equations.find(({ residual }) => fieldsOf(residual).some((term) => isOf(own, term)));
    const rate = row ? divide(row[rates.length], row[column]) : own;
    const last = { rate, expanded: entry.blame(() => expand(rate)), entry };
    if (time === 1) return [{ ...last, state: field(name) }];
    const velocity = field(name, NO_ORDERS, 1);
    return [
      { state: field(name), rate: velocity, expanded: velocity, entry },
      { ...last, state: velocity },
    ];
  });
  return {
    stepped,
    unknowns: [...highest.filter(({ time }) => time === 0), ...underOperator],
    constraints: equations.flatMap(({ entry }, k) =>
      pivots.includes(k) ? [] : { residual: rows[k][rates.length], entry },
    ),
  };
}
