/** The largest value of a function that is known at the nodes. */
import { NO_ORDERS, raise } from '../language/expression.js';
import type { TensorGrid } from './grid.js';

/** A peak is smooth if the curvatures at three nodes differ by less than this factor. */
const SMOOTH = 2;

/** What a parabola along an axis adds to the highest node's value. At a wall, a kink or a jump, nothing. */
function gainAlong(mesh: TensorGrid, values: Float64Array, top: number, axis: number): number {
  const { nodes, periodic } = mesh.lines[axis];
  const index = mesh.index(top, axis);
  const value = (k: number): number => values[mesh.shifted(top, raise(NO_ORDERS, axis, k))];
  const place = (k: number): number => (periodic ? k * (nodes[1] - nodes[0]) : nodes[index + k]);
  const slope = (k: number): number => (value(k + 1) - value(k)) / (place(k + 1) - place(k));
  const [before, own, after] = [-1, 0, 1].map(
    (k) => (slope(k) - slope(k - 1)) / (place(k + 1) - place(k - 1)),
  );
  if (![before, after].every((other) => other < own / SMOOTH && other > own * SMOOTH)) return 0;
  return (slope(-1) + own * (place(0) - place(-1))) ** 2 / (-4 * own);
}

/** Nodes without a value are left out. */
export function peakOf(mesh: TensorGrid, values: Float64Array): number {
  let top = values.findIndex((value) => !Number.isNaN(value));
  if (top < 0) return NaN;
  for (let point = top; point < values.length; point++)
    if (values[point] > values[top]) top = point;
  return mesh.lines.reduce(
    (peak, _, axis) => peak + gainAlong(mesh, values, top, axis),
    values[top],
  );
}
