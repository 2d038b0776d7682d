/**
 * Functions that no step can follow, with the sharp part spread over a width. The width is a
 * setting of the run, and while it is 0 each has its plain value.
 */
import {
  add,
  type Applied,
  apply,
  divide,
  type Expr,
  isUniform,
  multiply,
  negate,
  number,
  ONE,
  replace,
  subtract,
  where,
  ZERO,
} from '../language/expression.js';
import { nearestJump } from '../language/jumps.js';

/** Near the ends of float32's range. */
const [HUGE, TINY] = [number(3e38), number(1e-37)];
const HALF = number(0.5);

const max = (a: Expr, b: Expr): Expr => apply('max', a, b);
/** At a tie the derivative is the limit's, which is 0. */
const clamp = (value: Expr, low: Expr, high: Expr): Expr => apply('min', high, max(low, value));

/** 1 while the width is 0, and else 0. */
const isSharp = (width: Expr): Expr => subtract(ONE, apply('sign', width));
const inverse = (width: Expr): Expr => where(width, divide(ONE, width));
/** A lower limit that holds only once there is a width. */
const floor = (limit: Expr, width: Expr): Expr =>
  subtract(where(width, limit), multiply(isSharp(width), HUGE));

/**
 * A jump as a straight ramp from −width to width. A solution that is pushed to the switch
 * from both sides then rests on the ramp, which tends to Filippov's sliding motion.
 */
export function softSwitch(jump: Applied, width: Expr): Expr {
  const { base, nearest: node } = nearestJump(jump);
  const ramp = clamp(multiply(node.operands[0], inverse(width)), negate(ONE), ONE);
  const soft = node.operation === 'sign' ? ramp : multiply(HALF, add(ramp, apply('sign', width)));
  return add(base, add(soft, multiply(isSharp(width), node)));
}

/** `tanh`, or a `min` or `max` with a constant, that levels off at `ownWidth`: its slope is spread over the width. */
export function softLimit({ operation, operands }: Applied, ownWidth: Expr, width: Expr): Expr {
  const flattening = max(ONE, divide(width, ownWidth));
  if (operation === 'tanh') return apply('tanh', divide(operands[0], flattening));
  const spread = (value: Expr): Expr => {
    const within = clamp(value, negate(width), width);
    return add(divide(within, flattening), subtract(value, within));
  };
  return apply(operation, ...operands.map((own) => (isUniform(own) ? own : spread(own))));
}

/**
 * A function that goes on past the edge of its domain. A root falls straight to 0 over the last
 * width. A logarithm whose term `vanishes` at the edge, as u log(u) does, is 0 beyond it.
 */
export function softEdge(
  { operation, operands: [a, ...rest] }: Applied,
  width: Expr,
  vanishes: boolean,
): Expr {
  if (operation === 'asin' || operation === 'acos') {
    const low = floor(subtract(multiply(HALF, width), ONE), width);
    return apply(operation, clamp(a, low, negate(low)));
  }
  if (operation === 'log') {
    const value = apply('log', max(floor(max(multiply(number(1e-15), width), TINY), width), a));
    return vanishes ? multiply(value, max(isSharp(width), apply('step', a))) : value;
  }
  const ramp = clamp(add(multiply(a, inverse(width)), isSharp(width)), ZERO, ONE);
  return multiply(apply(operation, max(floor(width, width), a), ...rest), ramp);
}

/** The denominator of c/(K + c) or its like, which stops falling once |c| is within the width. */
export function softSaturation(denominator: Expr, term: Expr, width: Expr): Expr {
  const mirrored = multiply(term, subtract(multiply(number(2), isSharp(width)), ONE));
  const held = max(floor(width, width), max(term, mirrored));
  return replace(denominator, (node) => (node === term ? held : undefined));
}
