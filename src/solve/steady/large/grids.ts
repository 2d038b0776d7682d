/** The axes of a large grid, and values between its nodes. */
import { wrap } from '../../../discrete/grid.js';
import { alongLines, type Row, trimmed } from '../../../linalg/rows.js';
import type { Axis, Grids } from '../../../model/grid.js';
import { localInterpolation } from '../../../weights/lagrange.js';
import { makeLine } from '../../../weights/nodes.js';

/** So many nodes that lie as the listed ones do. */
function alike(nodes: Float64Array, count: number): Float64Array {
  const numbers = makeLine(0, 1, nodes.length);
  const through = (neighbours: number): Float64Array =>
    Float64Array.from({ length: count }, (_, i) => {
      const { start, weights } = localInterpolation(numbers, i / (count - 1), neighbours);
      return weights.reduce((total, weight, k) => total + weight * nodes[start + k], 0);
    });
  const smooth = through(Math.min(4, nodes.length));
  return smooth.every((x, i) => i === 0 || x > smooth[i - 1]) ? smooth : through(2);
}

export function axesWith(grids: Grids, points: readonly number[]): Axis[] {
  const { axes, freedom } = grids;
  return grids.planned(
    points.map((count, k) =>
      freedom[k] === 'listed' && count !== axes[k].nodes.length
        ? alike(axes[k].nodes, count)
        : count,
    ),
  );
}

/** `cubic` takes cells, whose stencil is a tenth as wide as the spline's in float64, and of the same order. */
export const inCells = (axis: Axis): Axis =>
  axis.basis.name === 'cubic' ? { ...axis, isGraded: true } : axis;

/** A row that runs past the end of a periodic line, on the line's own nodes. */
function unwrapped(row: Row, count: number): Row {
  if (row.start >= 0 && row.start + row.weights.length <= count) return row;
  const whole = new Float64Array(count);
  row.weights.forEach((weight, k) => (whole[wrap(row.start + k, count)] += weight));
  return trimmed(whole);
}

/** The values on the tensor product of the given coordinates. */
export function interpolator(
  axes: readonly Axis[],
): (values: Float64Array, grid: readonly Float64Array[]) => Float64Array {
  const known = axes.map(() => new WeakMap<Float64Array, Row[]>());
  return (values, grid) => {
    const extents = axes.map(({ nodes }) => nodes.length);
    return axes.reduce((own, axis, k) => {
      const [places, { nodes, basis }] = [grid[k], axis];
      if (places.length === nodes.length && places.every((x, i) => x === nodes[i])) return own;
      if (!known[k].has(places)) {
        const rowAt = (x: number): Row => unwrapped(basis.interpolation(axis, x), nodes.length);
        known[k].set(places, Array.from(places, rowAt));
      }
      const next = alongLines(known[k].get(places)!, own, extents, k);
      extents[k] = places.length;
      return next;
    }, values);
  };
}
