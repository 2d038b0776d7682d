/** Fields that an equation gives outright, as μ = c³ − c − lap(c) does. They act as definitions, and are kept as outputs. */
import { expand, linearForm, totalOrder } from '../language/derivative.js';
import {
  apply,
  divide,
  type Expr,
  field,
  fieldsOf,
  isApplied,
  negate,
  nodesOf,
  number,
  raise,
  rewrite,
  ZERO,
} from '../language/expression.js';
import { throughIntegrals, withIntegrand } from '../language/integrals.js';
import type { Quantity } from './model.js';
import { isNoisy } from './noise.js';
import type { Statement } from './scope.js';

export interface Elimination {
  readonly fields: readonly string[];
  readonly equations: readonly Statement[];
  readonly outputs: readonly Quantity[];
  /** An expression without the eliminated fields. */
  substitute(expression: Expr): Expr;
}

/** Derivatives of the formula stay unexpanded, so that a flux stays one. */
const substituted = (root: Expr, name: string, formula: Expr): Expr =>
  rewrite(root, (node) => {
    if (node.kind === 'integral')
      return withIntegrand(node, (own) => substituted(own, name, formula));
    if (node.kind !== 'field' || node.name !== name) return undefined;
    let result = formula;
    node.space.forEach((order, axis) => {
      for (let k = 0; k < order; k++) {
        result =
          result.kind === 'field'
            ? field(result.name, raise(result.space, axis), result.time)
            : apply('derivative', result, number(axis));
      }
    });
    return result;
  });

function formulaFor(name: string, { residual, entry }: Statement): Expr | undefined {
  const own = field(name);
  const isDifferentiated = (node: Expr): boolean =>
    node.kind === 'field'
      ? node.name === name && node !== own
      : (isApplied(node, 'derivative') || node.kind === 'integral') &&
        fieldsOf(throughIntegrals(node)).includes(own);
  if (
    isNoisy(residual) ||
    !fieldsOf(residual).includes(own) ||
    nodesOf([residual]).some(isDifferentiated)
  )
    return undefined;
  const held = entry.blame(() => linearForm(expand(residual), (term) => term === own));
  const factor = held?.coefficients.get(own);
  return factor && divide(negate(substituted(residual, name, ZERO)), factor);
}

/** With `keepsSecondOrder`, a field stays if any equation would else be of a higher order. */
export function eliminateExplicit(
  fields: readonly string[],
  equations: readonly Statement[],
  keepsSecondOrder = false,
): Elimination {
  const terms = fieldsOf(...equations.map(({ residual }) => residual));
  const algebraic = fields.filter(
    (name) => !terms.some((term) => term.name === name && term.time > 0),
  );
  const isConstraint = ({ residual }: Statement): boolean =>
    fieldsOf(residual).every(({ time }) => time === 0);
  const orderIn = (list: readonly Statement[]): number =>
    Math.max(
      0,
      ...fieldsOf(
        ...list
          .filter(isConstraint)
          .map(({ residual, entry }) => entry.blame(() => expand(residual))),
      )
        .filter(({ name }) => algebraic.includes(name))
        .map(totalOrder),
    );
  const candidates = equations.filter(isConstraint).flatMap((equation) =>
    algebraic.flatMap((name) => {
      const value = formulaFor(name, equation);
      if (!value) return [];
      const others = equations
        .filter((other) => other !== equation)
        .map((other) => ({
          ...other,
          residual: other.entry.blame(() => substituted(other.residual, name, value)),
        }));
      // Two constraints of second order are easier to solve than one of fourth.
      const raisesOrder =
        orderIn(others) > Math.max(2, orderIn(equations)) ||
        (keepsSecondOrder &&
          others.some(({ residual, entry }) =>
            fieldsOf(entry.blame(() => expand(residual))).some((term) => totalOrder(term) > 2),
          ));
      return raisesOrder
        ? []
        : { name, value, others, entry: equation.entry, order: orderIn([equation]) };
    }),
  );
  const [chosen] = candidates.sort((a, b) => a.order - b.order);
  if (!chosen || algebraic.length === fields.length)
    return { fields, equations, outputs: [], substitute: (own) => own };
  const { name, value, others, entry } = chosen;
  const rest = eliminateExplicit(
    fields.filter((other) => other !== name),
    others,
    keepsSecondOrder,
  );
  return {
    ...rest,
    outputs: [{ name, value: rest.substitute(value), entry }, ...rest.outputs],
    substitute: (expression) => rest.substitute(substituted(expression, name, value)),
  };
}
