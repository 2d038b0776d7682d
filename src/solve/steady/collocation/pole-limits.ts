/** Values at a pole of what has no formula there, as u_r/r has none: the limit along the line that leads to it. */
import { evaluator, lookUp } from '../../../language/evaluate.js';
import { type Expr, isApplied, nodesOf } from '../../../language/expression.js';
import type { Row } from '../../../linalg/rows.js';
import type { Pole } from '../../../model/coordinates.js';
import { typicalPoint } from '../../../model/domain.js';
import { TYPICAL_VALUE } from '../../../model/faces.js';
import type { Mesh } from './mesh.js';
import type { CollocationProblem } from './problem.js';

/** So many nodes give a spline's limit to its own order. */
const LOCAL_NODES = 5;

/** The sphere's centre comes first, since the poles of its angle end there. */
export const polesOf = ({ coordinates }: CollocationProblem): Pole[] =>
  coordinates?.poles.toSorted((a, b) => b.around.length - a.around.length) ?? [];

/** Whether an expression divides by something that vanishes at a pole. Rounding keeps sin(pi) from showing it. */
export function dividesAt(
  { spans, parameters }: CollocationProblem,
  { face }: Pole,
  expression: Expr,
): boolean {
  const divisors = nodesOf([expression]).flatMap((node) => {
    if (isApplied(node, 'divide')) return node.operands[1];
    const [base, exponent] = isApplied(node, 'power') ? node.operands : [];
    return exponent?.kind === 'number' && exponent.value < 0 ? base : [];
  });
  const run = evaluator(divisors);
  const [there, inside] = [typicalPoint(spans, face.axis, face.side), typicalPoint(spans)].map(
    (at) =>
      run((leaf) => {
        const value = leaf.kind === 'data' ? NaN : lookUp({ parameters, at })(leaf);
        return Number.isNaN(value) ? TYPICAL_VALUE : value;
      }),
  );
  return there.some((value, k) => Math.abs(value) <= 1e-14 * Math.abs(inside[k]));
}

/** Lagrange's weights that carry values on the other nodes of its element to a pole. */
export function extrapolationTo(problem: CollocationProblem, mesh: Mesh, { face }: Pole): Row {
  const { nodes, points, elements } = mesh.spans[face.axis];
  const poles = polesOf(problem).filter((other) => other.face.axis === face.axis);
  const inner = points - (elements.length === 1 ? poles.length : 1);
  const count = elements[0].basis.name === 'polynomial' ? inner : Math.min(inner, LOCAL_NODES);
  const start = face.side ? nodes.length - 1 - count : 1;
  const [used, at] = [nodes.subarray(start, start + count), nodes.at(-face.side)!];
  const weights = used.map((x, j) =>
    used.reduce(
      (weight, other, k) => (k === j ? weight : (weight * (at - other)) / (x - other)),
      1,
    ),
  );
  return { start, weights };
}

/** The values of an expression, with its limit at each pole where it has no value of its own. */
export function withLimits(
  problem: CollocationProblem,
  mesh: Mesh,
  expression: Expr,
  given: Float64Array,
): Float64Array {
  const values = given.slice();
  for (const pole of polesOf(problem).reverse()) {
    const { axis, side } = pole.face;
    const isSingular = dividesAt(problem, pole, expression);
    const { start, weights } = extrapolationTo(problem, mesh, pole);
    for (let node = 0; node < mesh.size; node++) {
      if (mesh.onFace(node, axis, side) !== node) continue;
      if (!isSingular && Number.isFinite(values[node])) continue;
      values[node] = weights.reduce(
        (total, weight, k) => total + weight * values[mesh.moved(node, axis, start + k)],
        0,
      );
    }
  }
  return values;
}
