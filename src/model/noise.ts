/** White noise in an equation: it is taken out of the rate, so that all else sees a problem without it. */
import { termsOf } from '../language/chains.js';
import { axisOf, totalOrder } from '../language/derivative.js';
import {
  type Expr,
  ExpressionError,
  fieldsOf,
  isApplied,
  nodesOf,
  ONE,
  replace,
  Uses,
  ZERO,
} from '../language/expression.js';
import { hasIntegral } from '../language/integrals.js';
import type { Entry } from './entry.js';

export const NOISE_SENSES = ['ito', 'stratonovich'] as const;

/** `factor` × `noise`. In a flux, it is the derivative of that along an axis, times `outer`. */
export interface NoiseTerm {
  readonly noise: Expr;
  readonly factor: Expr;
  readonly flux?: { readonly axis: number; readonly outer: Expr };
}

export const isNoisy = ({ uses }: Expr): boolean => Boolean(uses & Uses.noise);

export const withoutNoise = (root: Expr): Expr =>
  replace(root, (node) => (node.kind === 'noise' ? ZERO : isNoisy(node) ? undefined : node));

export function refuseNoise(value: Expr, entry: Entry): void {
  if (isNoisy(value)) {
    entry.fail(
      'noise() stands only in an equation with a time derivative, in a problem with the key "time"; random() gives a number for each point',
    );
  }
}

function checked(factor: Expr): Expr {
  const isRough =
    fieldsOf(factor).some((term) => totalOrder(term) > 0) ||
    nodesOf([factor]).some((node) => isApplied(node, 'derivative', 'delta'));
  if (isRough || (hasIntegral(factor) && factor.uses & Uses.field)) {
    throw new ExpressionError(
      'the factor of noise() can have the fields, but not their derivatives or integrals, or a delta',
    );
  }
  return factor;
}

export function noiseTermsOf(rate: Expr, flux?: NoiseTerm['flux']): NoiseTerm[] {
  return [...termsOf(rate, (node) => !isNoisy(node))].flatMap(([term, factor]): NoiseTerm[] => {
    if (term === ONE) return [];
    if (term.kind === 'noise') return [{ noise: term, factor: checked(factor), flux }];
    if (isApplied(term, 'derivative') && !flux)
      return noiseTermsOf(term.operands[0], { axis: axisOf(term), outer: checked(factor) });
    throw new ExpressionError(
      'white noise has no value at a point, so noise() can only be a factor of a term or of a flux, as in sigma*u*noise() or dx(sigma*noise())',
    );
  });
}
