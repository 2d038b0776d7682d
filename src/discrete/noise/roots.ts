/**
 * A root in the factor of noise, as in sqrt(u), has an infinite slope at 0. There Itô's drift would hold an
 * empty node at 0, however short the interval. So a root becomes linear within what one interval can move
 * its argument. That keeps the mean, and it vanishes with the interval.
 */
import { partial } from '../../language/derivative.js';
import {
  type Applied,
  apply,
  divide,
  type Expr,
  type FieldExpr,
  multiply,
  nodesOf,
  parameter,
  power,
  product,
  replace,
  sum,
  Uses,
  where,
  number,
} from '../../language/expression.js';
import type { NoiseTerm } from '../../model/noise.js';

/** Over one interval the logarithm of a small argument then varies by the inverse root of this. */
const ROOM = 4;
const TWO = number(2);

function exponentOf(node: Expr): number | undefined {
  if (node.kind !== 'apply' || !(node.uses & Uses.field)) return undefined;
  if (node.operation === 'sqrt') return 0.5;
  const [, exponent] = node.operands;
  const isRoot = node.operation === 'power' && exponent.kind === 'number';
  return isRoot && exponent.value > 0 && exponent.value < 1 ? exponent.value : undefined;
}

export const hasRoot = ({ factor }: NoiseTerm): boolean => nodesOf([factor]).some(exponentOf);

/** `stepOf` a term is the standard deviation of what it adds to its state in an interval, for a factor of 1. */
export function withSmoothRoots(
  terms: readonly (readonly NoiseTerm[])[],
  states: readonly FieldExpr[],
  stepOf: (term: NoiseTerm) => Expr,
): NoiseTerm[][] {
  const standIn = parameter('root');
  // All terms of one noise share its width, so that what one state loses another gains.
  const smoothed = (root: Applied, noise: Expr): Expr => {
    const [[argument], exponent] = [root.operands, exponentOf(root)!];
    const moves = terms.flatMap((own, state) =>
      own
        .filter((term) => term.noise === noise)
        .map((term) => {
          const held = replace(term.factor, (node) => (node === root ? standIn : undefined));
          const rest = replace(partial(held, standIn), (node) =>
            node === standIn ? root : undefined,
          );
          return power(product([partial(argument, states[state]), rest, stepOf(term)]), TWO);
        }),
    );
    const width = power(multiply(number(ROOM), sum(moves)), number(1 / (2 - 2 * exponent)));
    // Over the larger of the two, so that no square leaves the range of float32.
    const size = apply('max', apply('abs', argument), width);
    const spread = sum([argument, width].map((own) => power(divide(own, size), TWO)));
    const whole = multiply(size, apply('sqrt', spread));
    return where(size, multiply(divide(argument, whole), power(whole, number(exponent))));
  };
  return terms.map((own) =>
    own.map((term) => ({
      ...term,
      factor: replace(term.factor, (node) =>
        exponentOf(node) ? smoothed(node as Applied, term.noise) : undefined,
      ),
    })),
  );
}
