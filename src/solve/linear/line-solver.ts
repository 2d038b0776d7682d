/** An operator along one axis, solved on each grid line by elimination on the host. */
import type { ClosedLine } from '../../discrete/closed-line.js';
import { type Shape, stridesOf } from '../../discrete/grid.js';
import { leftSolver } from '../../linalg/band.js';
import type { Row } from '../../linalg/rows.js';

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

/** `rows` act on the line's evolved nodes. The solver overwrites its argument. */
export function lineSolver(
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
