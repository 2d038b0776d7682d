/** The inverse of an operator along one axis, on each grid line. */
import type { Algebra, GridArray } from '../../backend/algebra.js';
import type { ClosedLine } from '../../discrete/closed-line.js';
import { type Shape, stridesOf, triple } from '../../discrete/grid.js';
import { leftSolver } from '../../linalg/band.js';
import { matrixOperator } from '../../linalg/line-operator.js';
import { tabulate } from '../../linalg/matrix.js';
import { largest, type Row } from '../../linalg/rows.js';

function transposed(rows: readonly Row[]): Row[] {
  const [firsts, lasts] = [Int32Array.from(rows.keys()), Int32Array.from(rows.keys())];
  rows.forEach(({ start, weights }, i) => {
    for (let j = start; j < start + weights.length; j++) {
      firsts[j] = Math.min(firsts[j], i);
      lasts[j] = Math.max(lasts[j], i);
    }
  });
  return rows.map((_, j) => ({
    start: firsts[j],
    weights: new Float64Array(lasts[j] - firsts[j] + 1).map((_, k) => {
      const { start, weights } = rows[firsts[j] + k];
      return weights[j - start] ?? 0;
    }),
  }));
}

/** By elimination. It overwrites its argument. */
function lineSolver(
  line: ClosedLine,
  rows: readonly Row[],
  shape: Shape,
): (values: Float64Array) => Float64Array {
  const { axis, points } = line;
  const [solve, stride] = [leftSolver(transposed(rows)), stridesOf(shape)[axis]];
  const own = new Float64Array(points);
  return (values) => {
    for (let index = 0; index < values.length / points; index++) {
      const first = Math.floor(index / stride) * stride * points + (index % stride);
      for (let node = 0; node < points; node++) own[node] = values[first + node * stride];
      const solved = line.extended(solve(line.evolvedPart(own)));
      for (let node = 0; node < points; node++) values[first + node * stride] = solved[node];
    }
    return values;
  };
}

/** The longest line whose inverse a device takes as a dense matrix. */
const MOST_DENSE = 2049;

/**
 * `rows` act on the line's evolved nodes. A device keeps an operator that `isLasting` as a matrix,
 * and sends the lines of any other to the host.
 */
export function lineInverse(
  algebra: Algebra,
  line: ClosedLine,
  rows: readonly Row[],
  shape: Shape,
  isLasting: boolean,
): (source: GridArray, target: GridArray) => Promise<void> | void {
  const { axis, points } = line;
  if (algebra.isOnHost || !isLasting || points > MOST_DENSE) {
    const solve = lineSolver(line, rows, shape);
    return async (source, target) => algebra.write(target, solve(await algebra.read(source)));
  }
  const units = new Float64Array(points ** 2).map((_, k) => Number(k % (points + 1) === 0));
  const columns = lineSolver(
    line,
    rows,
    triple((k) => (k === axis ? points : k === (axis + 1) % 3 ? points : 1)),
  )(units);
  const [along, across] = axis === 2 ? [points, 1] : [1, points];
  // Smaller weights only make denormal products, which are slow.
  const least = 1e-20 * largest(columns);
  const entry = (i: number, j: number): number => columns[i * along + j * across];
  const operator = matrixOperator(
    tabulate(points, (i, j) => (Math.abs(entry(i, j)) > least ? entry(i, j) : 0)),
  );
  const transforms = [0, 1, 2].map((k) =>
    k === axis ? ({ kind: 'dense', operator } as const) : undefined,
  );
  return (source, target) => algebra.transform(transforms, source, target);
}
