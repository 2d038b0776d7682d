/** Conditions that give one derivative across a face, and so all its derivatives along that face. */
import { alongAxis, linearForm } from '../language/derivative.js';
import { divide, type Expr, type FieldExpr, negate, rewrite } from '../language/expression.js';

interface Plain {
  readonly term: FieldExpr;
  readonly value: Expr;
}

export const isTangential = (term: FieldExpr, normal: number): boolean =>
  term.space.some((order, axis) => order > 0 && axis !== normal);

export const plainConditions = (residuals: readonly Expr[], normal: number): Plain[] =>
  residuals.flatMap((residual) => {
    const form = linearForm(residual, () => true);
    if (form?.coefficients.size !== 1) return [];
    const [[term, factor]] = form.coefficients;
    return isTangential(term, normal) ? [] : { term, value: divide(negate(form.rest), factor) };
  });

/** A term's value on the face, if the plain conditions give it. */
export function alongFace(
  node: FieldExpr,
  plain: readonly Plain[],
  normal: number,
): Expr | undefined {
  let value = plain.find(
    ({ term }) =>
      term.name === node.name &&
      term.time === node.time &&
      term.space[normal] === node.space[normal],
  )?.value;
  node.space.forEach((order, axis) => {
    for (let k = 0; value && axis !== normal && k < order; k++) value = alongAxis(value, axis);
  });
  return value;
}

/**
 * Uses a face's plain conditions in its other ones. Where w = 0, lap(w) = 0 is w_xx = 0; and where
 * u_x = 0, the flux dx(u^3 − lap(u)) = 0 is u_xxx = 0.
 */
export function reduceConditions(residuals: readonly Expr[], normal: number): Expr[] {
  const plain = plainConditions(residuals, normal);
  return residuals.map((residual) => {
    const isLinear = linearForm(residual, () => true) !== undefined;
    return rewrite(residual, (node) =>
      node.kind === 'field' && (!isLinear || isTangential(node, normal))
        ? alongFace(node, plain, normal)
        : undefined,
    );
  });
}
