/** Shares of the domain's volume, with the metric. */
import { evaluate } from '../../language/evaluate.js';
import { ONE } from '../../language/expression.js';
import type { Problem } from '../problem.js';

/** Weights of an integral along one axis, as shares of the volume. */
export function sharesAlong(
  { axes, coordinates }: Pick<Problem, 'axes' | 'coordinates'>,
  axis: number,
  weights: Float64Array,
): Float64Array {
  const { nodes, from, to } = axes[axis];
  const density = coordinates?.densities[axis] ?? ONE;
  if (density === ONE) return weights.map((weight) => weight / (to - from));
  const parts = weights.map(
    (weight, node) =>
      weight * evaluate(density, { parameters: new Map(), at: axes.map(() => nodes[node]) }),
  );
  const total = parts.reduce((a, b) => a + b);
  return parts.map((part) => part / total);
}
