/**
 * Damping for waves that are written as a first-order system. A spline's end rows reflect the
 * shortest waves with a gain, so between walls they grow at about 1.8 c/L on any grid. A sixth
 * difference at the rate 20 c/L removes them, and changes a resolved wave by less than the spline does.
 */
import { evaluate } from '../language/evaluate.js';
import {
  add,
  apply,
  type Expr,
  field,
  type FieldExpr,
  multiply,
  NO_ORDERS,
  number,
  raise,
  rewrite,
  sum,
  ZERO,
} from '../language/expression.js';
import { facesOf } from '../model/boundary.js';
import { parameterValues } from '../model/constants.js';
import type { Problem } from '../model/problem.js';
import { inwardSpeed, orderAlong } from './counting.js';
import { withInitialData } from './faces.js';
import { isBanded, type LineOperator, type OperatorRow } from './operator.js';

const RATE = 20;
const THIRD_DIFFERENCE = [-1, 3, -3, 1];
const FEWEST_POINTS = 7;
/** Where along the domain's diagonal the speed is looked at. */
const SHARES = [0.11, 0.29, 0.47, 0.71, 0.89];

/** −δᵀδ/64 for the third difference δ: −1 on the shortest wave, and no wave grows under it. */
export function dampingOperator(points: number): LineOperator {
  const rowFor = (index: number): OperatorRow => {
    const weights = new Float64Array(index + 4);
    for (let first = 0; first <= index; first++) {
      const own = THIRD_DIFFERENCE[index - first];
      THIRD_DIFFERENCE.forEach((weight, k) => (weights[first + k] -= (own * weight) / 64));
    }
    return { start: 0, weights, sum: 0, slopes: [0, 0] };
  };
  const head = [0, 1, 2].map(rowFor);
  const tail = head.toReversed().map((row) => {
    return { ...row, start: points - row.weights.length, weights: row.weights.toReversed() };
  });
  return { points, order: 6, head, tail, stencil: rowFor(3).weights };
}

/** An expression of place and fields at the point where it is the median, at the start. It still follows the parameters. */
function typical(expression: Expr, problem: Problem): Expr {
  const parameters = parameterValues(problem.parameters);
  const initial = withInitialData(expression, problem);
  const candidates = SHARES.map((share) => {
    const at = problem.axes.map(({ from, to }) => from + share * (to - from));
    const pinned = rewrite(initial, (node) =>
      ['coordinate', 'data', 'time'].includes(node.kind)
        ? number(evaluate(node, { parameters, at, time: problem.timing.start }))
        : undefined,
    );
    return { pinned, value: evaluate(pinned, { parameters }) };
  }).filter(({ value }) => Number.isFinite(value));
  return candidates.sort((a, b) => a.value - b.value)[candidates.length >> 1]?.pinned ?? ZERO;
}

/** The speed of the waves that a field makes with others along an axis, if they need damping. */
function waveSpeed(problem: Problem, name: string, axis: number): Expr {
  const line = problem.axes[axis];
  const isSpline = isBanded(line) && !line.basis.fromPapers && line.nodes.length >= FEWEST_POINTS;
  const isFirstOrder = (other: string): boolean => orderAlong(problem, other, axis) === 1;
  if (line.periodic || !isSpline || !isFirstOrder(name)) return ZERO;
  const face = facesOf(problem.axes).find((candidate) => candidate.axis === axis)!;
  const squares = problem.fields
    .filter((other) => other !== name && isFirstOrder(other))
    .map((other) =>
      multiply(inwardSpeed(problem, name, other, face), inwardSpeed(problem, other, name, face)),
    );
  const squared = sum(squares.map((square) => apply('abs', square)));
  return squared === ZERO ? ZERO : apply('sqrt', typical(squared, problem));
}

/**
 * The problem with the damping in its rates. Such a field has no second derivative along that
 * axis, so that term is free to stand for the damping operator: those terms are the `dampers`.
 */
export function withDamping(problem: Problem): { damped: Problem; dampers: Set<FieldExpr> } {
  const dampers = new Set<FieldExpr>();
  const states = problem.states.map((equation) => {
    const { state, rate, massMatrix } = equation;
    if (state.time > 0 || massMatrix) return equation;
    const terms = problem.axes.map(({ from, to }, axis) => {
      const speed = waveSpeed(problem, state.name, axis);
      if (speed === ZERO) return ZERO;
      const damper = field(state.name, raise(NO_ORDERS, axis, 2));
      dampers.add(damper);
      return multiply(multiply(number(RATE / (to - from)), speed), damper);
    });
    return { ...equation, rate: add(rate, sum(terms)) };
  });
  return { damped: { ...problem, states }, dampers };
}
