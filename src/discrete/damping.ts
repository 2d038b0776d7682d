/**
 * Damping for waves that are written as a first-order system. A spline's end rows reflect the
 * shortest waves with a gain, so between walls they grow at about 1.8 c/L on any grid. A sixth
 * difference at the rate 20 c/L removes them, and changes a resolved wave by less than the spline does.
 */
import { evaluate } from '../language/evaluate.js';
import { apply, type Expr, multiply, number, rewrite, sum, ZERO } from '../language/expression.js';
import type { LineOperator, OperatorRow } from '../linalg/line-operator.js';
import { parameterValues } from '../model/constants.js';
import { facesOf } from '../model/domain.js';
import { withInitialData } from '../model/faces.js';
import { fieldOrder, inwardSpeed } from '../model/orders.js';
import { END_DEPTH } from '../weights/cells.js';
import { CellScheme } from './flux/cell-scheme.js';
import { FluxForm } from './flux/lowering.js';
import { isBanded } from './operator.js';
import type { Problem } from './problem.js';
import { lineProduct } from './stencils.js';

const RATE = 20;
const THIRD_DIFFERENCE = [-1, 3, -3, 1];
const FEWEST_POINTS = 7;
/** Where along the domain's diagonal the speed is looked at. */
const SHARES = [0.11, 0.29, 0.47, 0.71, 0.89];

/** −δᵀδ/64 for the third difference δ: −1 on the shortest wave, and no wave grows under it. */
export function dampingOperator(points: number, volume?: Float64Array): LineOperator {
  // Over the volumes of a flux form, the damping keeps that form's integral.
  const rowFor = (index: number): OperatorRow => {
    const start = Math.max(0, index - 3);
    const weights = new Float64Array(Math.min(points, index + 4) - start);
    for (let first = start; first <= Math.min(index, points - 4); first++) {
      const own =
        THIRD_DIFFERENCE[index - first] * (volume ? volume[points >> 1] / volume[index] : 1);
      THIRD_DIFFERENCE.forEach((weight, k) => (weights[first + k - start] -= (own * weight) / 64));
    }
    return { start, weights, sum: 0, slopes: [0, 0] };
  };
  const depth = Math.min(END_DEPTH, points >> 1);
  const [head, tail] = [0, points - depth].map((from) =>
    Array.from({ length: depth }, (_, k) => rowFor(from + k)),
  );
  return { points, order: 6, head, tail, stencil: rowFor(points >> 1).weights };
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
function waveSpeed(problem: Problem, name: string, axis: number, isInCells: boolean): Expr {
  const line = problem.axes[axis];
  const isSpline =
    (isInCells ? line.uniform : isBanded(line) && !line.basis.fromPapers) &&
    line.nodes.length >= FEWEST_POINTS;
  const isFirstOrder = (other: string): boolean => fieldOrder(problem, other, axis) === 1;
  if (line.periodic || !isSpline || !isFirstOrder(name)) return ZERO;
  const face = facesOf(problem.axes).find((candidate) => candidate.axis === axis)!;
  const squares = problem.fields
    .filter((other) => (isInCells || other !== name) && isFirstOrder(other))
    .map((other) =>
      multiply(inwardSpeed(problem, name, other, face), inwardSpeed(problem, other, name, face)),
    );
  // The closure of the cells reflects with a slight gain even a single flow.
  const squared = sum(squares.map((square) => apply('abs', square)));
  return squared === ZERO ? ZERO : apply('sqrt', typical(squared, problem));
}

/** A term that is added to a state's rate: `factor` × an operator whose spectral radius is about 1. */
export interface Damper {
  readonly state: number;
  readonly factor: Expr;
  readonly damped: Expr;
}

export const dampersOf = (problem: Problem, { schemes }: FluxForm): Damper[] =>
  problem.states.flatMap(({ state: own, massMatrix }, state) =>
    problem.axes.flatMap(({ from, to, nodes }, axis) => {
      const speed =
        own.time > 0 || massMatrix
          ? ZERO
          : waveSpeed(problem, own.name, axis, schemes[axis] instanceof CellScheme);
      if (speed === ZERO) return [];
      const damped = lineProduct(dampingOperator(nodes.length, schemes[axis]?.volume), own, axis);
      return { state, factor: multiply(number(RATE / (to - from)), speed), damped };
    }),
  );
