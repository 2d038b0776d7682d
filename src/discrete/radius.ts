/** The spectral radius of a line operator, with its boundary conditions built in. */
import type { Axis } from '../model/grid.js';
import type { Clamps } from '../weights/basis.js';
import { solveInPlace } from '../linalg/matrix.js';
import { spacing } from '../weights/nodes.js';
import { ANGLES, response } from './band.js';
import { type LineOperator, representativeLine, UNCLAMPED, weightsOn } from './operator.js';
import { uniformRandom } from '../linalg/random.js';

/** For each end, the orders of the derivatives that are held at zero by solving for nodes. */
export type HeldOrders = readonly [readonly number[], readonly number[]];

const ITERATIONS = 120;

export function dot(row: Float64Array, vector: Float64Array): number {
  let total = 0;
  for (let k = 0; k < vector.length; k++) total += row[k] * vector[k];
  return total;
}

/** The mean growth under many products: the spectral radius, also where it belongs to a complex pair. */
export function meanGrowth(
  size: number,
  apply: (vector: Float64Array) => Float64Array,
  iterations: number,
): number {
  let vector = Float64Array.from({ length: size }, (_, k) => uniformRandom(0, 0, k) - 0.5);
  let logGrowth = 0;
  for (let iteration = 0; iteration < iterations; iteration++) {
    const next = apply(vector);
    const length = Math.sqrt(dot(next, next));
    if (!(length > 0)) return 0;
    if (iteration >= iterations / 2) logGrowth += Math.log(length);
    vector = next.map((value) => value / length);
  }
  return Math.exp(logGrowth / (iterations / 2));
}

export function spectralRadius(
  axis: Axis,
  operator: LineOperator,
  clamps: Clamps,
  held: HeldOrders,
): number {
  const { order, stencil } = operator;
  const interior = stencil
    ? Math.max(...ANGLES.map((angle) => response(stencil, angle)))
    : ((axis.periodic ? Math.PI : 1) / spacing(axis)) ** order;
  if (axis.periodic) return interior;

  const line = representativeLine(axis);
  const size = line.nodes.length;
  const solved = held.flatMap((orders, side) => orders.map((_, k) => (side ? size - 1 - k : k)));
  const conditions = held.flatMap((orders, side) =>
    orders.map((k) =>
      k === 0
        ? line.nodes.map((_, node) => Number(node === side * (size - 1)))
        : weightsOn(axis, line, k, UNCLAMPED)[side * (size - 1)],
    ),
  );
  const square = conditions.map((row) => Float64Array.from(solved, (node) => row[node]));
  const matrix = weightsOn(axis, line, order, clamps);
  const fromOthers = solveInPlace(square, conditions);
  const apply = (vector: Float64Array): Float64Array => {
    for (const node of solved) vector[node] = 0;
    fromOthers.map((row) => -dot(row, vector)).forEach((value, k) => (vector[solved[k]] = value));
    return Float64Array.from(matrix, (row, k) => (solved.includes(k) ? 0 : dot(row, vector)));
  };
  return Math.max(interior, meanGrowth(size, apply, ITERATIONS));
}
