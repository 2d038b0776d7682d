import { alongAxis, linearForm } from '../language/derivative.js';
import { divide, type Expr, type FieldExpr, negate, rewrite } from '../language/expression.js';

/**
 * Uses a face's plain conditions in its other ones. Where w = 0, lap(w) = 0 is w_xx = 0; and where
 * u_x = 0, the flux dx(u^3 − lap(u)) = 0 is u_xxx = 0.
 */
export function reduceConditions(residuals: readonly Expr[], normal: number): Expr[] {
  const isTangential = (term: FieldExpr): boolean =>
    term.space.some((order, axis) => order > 0 && axis !== normal);
  const forms = residuals.map((residual) => linearForm(residual, () => true));
  const plain = forms.map((form) => {
    if (form?.coefficients.size !== 1) return undefined;
    const [[term, factor]] = form.coefficients;
    return isTangential(term) ? undefined : { term, value: divide(negate(form.rest), factor) };
  });
  return residuals.map((residual, own) =>
    rewrite(residual, (node) => {
      if (node.kind !== 'field' || (forms[own] && !isTangential(node))) return undefined;
      let value = plain.find(
        (given) =>
          given?.term.name === node.name &&
          given.term.time === node.time &&
          given.term.space[normal] === node.space[normal],
      )?.value;
      node.space.forEach((order, axis) => {
        for (let k = 0; value && axis !== normal && k < order; k++) value = alongAxis(value, axis);
      });
      return value;
    }),
  );
}
