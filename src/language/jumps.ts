/** What the solvers need to know of `step`, `sign` and `floor`, to treat them alike. */
import { add, type Applied, apply, type Expr, multiply, number, subtract } from './expression.js';

const HALF = number(0.5);

export const nearestWhole = (a: Expr): Expr => apply('floor', add(a, HALF));

/** What changes its sign wherever a jump is. For `floor` that is its parity, which no rounding moves. */
export function levelOf(jump: Applied): Expr {
  if (jump.operation !== 'floor') return jump.operands[0];
  const even = multiply(number(2), apply('floor', multiply(HALF, jump)));
  return subtract(HALF, subtract(jump, even));
}

/** A jump as `base` + `nearest`, where that is the `step` or `sign` that makes the nearest jump. */
export function nearestJump(jump: Applied): { base: Expr; nearest: Applied } {
  if (jump.operation !== 'floor') return { base: number(0), nearest: jump };
  const [a] = jump.operands;
  return {
    base: subtract(nearestWhole(a), number(1)),
    nearest: apply('step', subtract(a, nearestWhole(a))) as Applied,
  };
}
