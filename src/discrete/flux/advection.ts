/** Advection of a bounded field, rewritten as a flux where it is one. Only a flux keeps the integral when it is limited. */
import { alongAxis, partial } from '../../language/derivative.js';
import {
  add,
  apply,
  divide,
  type Expr,
  field,
  type FieldExpr,
  fieldsOf,
  isApplied,
  multiply,
  NO_ORDERS,
  nodesOf,
  number,
  power,
  raise,
  replace,
  subtract,
  sum,
  Uses,
  ZERO,
} from '../../language/expression.js';
import { typicalPoint } from '../../model/domain.js';
import { valuesAt } from '../../model/faces.js';
import type { Problem } from '../problem.js';

/** Where along the domain's axes a flow's divergence is tried. */
const SHARES = [0.07, 0.31, 0.59, 0.83];
/** A divergence below this share of its terms is rounding. */
const ROUNDING = 1e-9;
const HIGHEST_DEGREE = 4;
/** These have derivatives that end in 0, though they are no polynomials. */
const KINKED = ['abs', 'min', 'max', 'sign', 'step', 'floor'] as const;

/** Whether a known flow varies along itself, and yet has no divergence. */
function isSolenoidal(flow: readonly Expr[], problem: Problem): boolean {
  if (flow.some(({ uses }) => uses & (Uses.field | Uses.random))) return false;
  const { domain } = problem;
  const points = SHARES.flatMap((share) =>
    domain.map((_, axis) => typicalPoint(domain, axis, share)),
  );
  const samples = valuesAt(
    flow.map((part, axis) => alongAxis(part, axis)),
    problem,
    points,
  );
  const size = Math.max(...samples.flat().map(Math.abs));
  return samples.every((row) => Math.abs(row.reduce((a, b) => a + b)) < ROUNDING * size);
}

/** The integral by `own` of a speed that is a polynomial in it, from its Taylor series. */
function antiderivative(speed: Expr, own: FieldExpr): Expr | undefined {
  const terms = fieldsOf(speed);
  if (terms.length !== 1 || terms[0] !== own || speed.uses & (Uses.space | Uses.random))
    return undefined;
  if (nodesOf([speed]).some((node) => node.uses & Uses.field && isApplied(node, ...KINKED)))
    return undefined;
  let [total, factor] = [ZERO, speed];
  for (let degree = 1; degree <= HIGHEST_DEGREE + 1; degree++) {
    factor = divide(factor, number(degree));
    const atZero = replace(factor, (node) => (node === own ? ZERO : undefined));
    total = add(total, multiply(atZero, power(own, number(degree))));
    factor = partial(factor, own);
    if (factor === ZERO) return total;
  }
  return undefined;
}

/** v·∇u is ∇·(v u) in a flow with no divergence, and u u_x is (u²/2)_x. For weno the user must say so. */
export function withAdvectionInFlux(rate: Expr, own: FieldExpr, problem: Problem): Expr {
  const { axes, bounds } = problem;
  const range = bounds.get(own.name)?.range;
  if (!range) return rate;
  const slopes = axes.map((_, axis): Expr => field(own.name, raise(NO_ORDERS, axis)));
  const outside = replace(rate, (node) => (isApplied(node, 'derivative') ? field('') : undefined));
  const flow = slopes.map((slope) => partial(outside, slope));
  const carried = subtract(own, number(range.find(Number.isFinite)!));
  const fluxes = isSolenoidal(flow, problem)
    ? flow.map((speed) => multiply(speed, carried))
    : flow.map((speed, axis) =>
        axes[axis].basis.capturesShocks ? undefined : antiderivative(speed, own),
      );
  return add(
    replace(rate, (node) =>
      isApplied(node, 'derivative') ? node : fluxes[slopes.indexOf(node)] && ZERO,
    ),
    sum(fluxes.map((flux, axis) => (flux ? apply('derivative', flux, number(axis)) : ZERO))),
  );
}
