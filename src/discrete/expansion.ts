/** Derivatives of expressions by the chain rule, for where they are not differenced as fluxes. */
import { alongAxis, expand, isJump } from '../language/derivative.js';
import {
  add,
  apply,
  divide,
  type Expr,
  ExpressionError,
  multiply,
  number,
  ONE,
  power,
  rewrite,
  sum,
  Uses,
  ZERO,
} from '../language/expression.js';
import { nearestJump } from '../language/jumps.js';
import type { Line } from '../linalg/line-operator.js';
import { spacing } from '../weights/nodes.js';

/** Half the width, in grid spacings, over which a differentiated jump is spread. */
const JUMP_WIDTH = 1.5;

const SPREAD =
  'A coefficient jumps under a derivative. It is spread over a few grid points, so the ' +
  'result is only first-order accurate.';

/**
 * The derivative of a jump is no function, and dropping it would give the wrong flux. So it is spread,
 * unless it lies at one of the `cuts`, whose own conditions carry the flux.
 */
export function expandOnGrid(
  root: Expr,
  axes: readonly Line[],
  warnings: Set<string>,
  isAtCut: (jump: Expr) => boolean = () => false,
): Expr {
  const spread = (node: Expr, axis: number): Expr | undefined => {
    if (node.kind !== 'apply' || !isJump(node)) return undefined;
    const { base, nearest } = nearestJump(node);
    const [level] = nearest.operands;
    if (alongAxis(level, axis) === ZERO || isAtCut(node)) return undefined;
    if (level.uses & Uses.field) {
      throw new ExpressionError(
        'this differentiates a jump that moves with a field; use tanh for step and sign, ' +
          'and smooth forms for abs, min and max',
      );
    }
    warnings.add(SPREAD);
    const rises = axes.map((line, k) =>
      power(multiply(number(JUMP_WIDTH * spacing(line)), alongAxis(level, k)), number(2)),
    );
    const tiny = number(1e-30);
    const ramp = apply('tanh', divide(level, apply('sqrt', add(sum(rises), tiny))));
    return node.operation === 'sign' ? ramp : add(base, divide(add(ONE, ramp), number(2)));
  };
  return expand(root, (operand, axis) =>
    alongAxis(
      rewrite(operand, (node) => spread(node, axis)),
      axis,
    ),
  );
}
