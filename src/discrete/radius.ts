/** The spectral radius of a line operator, with its boundary conditions built in. */
import type { Axis } from '../problem/grid.js';
import type { Clamps } from '../weights/basis.js';
import { type Matrix, solveInPlace } from '../weights/matrix.js';
import { spacing } from '../weights/nodes.js';
import { ANGLES, response } from './band.js';
import { type LineOperator, representativeLine, UNCLAMPED, weightsOn } from './operator.js';
import { uniformRandom } from './random.js';

/** For each end, the orders of the derivatives that are held at zero by solving for nodes. */
export type HeldOrders = readonly [readonly number[], readonly number[]];

const ITERATIONS = 120;

function dot(row: Float64Array, vector: Float64Array): number {
  let total = 0;
  for (let k = 0; k < vector.length; k++) total += row[k] * vector[k];
  return total;
}

/** The mean growth over many products, which also serves for complex pairs. */
function powerIteration(matrix: Matrix, solved: number[], fromOthers: Matrix): number {
  let vector = Float64Array.from(matrix, (_, k) => uniformRandom(0, 0, k) - 0.5);
  let logGrowth = 0;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    for (const node of solved) vector[node] = 0;
    fromOthers.map((row) => -dot(row, vector)).forEach((value, k) => (vector[solved[k]] = value));
    const next = Float64Array.from(matrix, (row, k) => (solved.includes(k) ? 0 : dot(row, vector)));
    const size = Math.sqrt(dot(next, next));
    if (!(size > 0)) return 0;
    if (iteration >= ITERATIONS / 2) logGrowth += Math.log(size);
    vector = next.map((value) => value / size);
  }
  return Math.exp(logGrowth / (ITERATIONS / 2));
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
  return Math.max(interior, powerIteration(matrix, solved, solveInPlace(square, conditions)));
}
