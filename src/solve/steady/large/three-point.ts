/** Three-point differences along the axes, added up as the rows of a sparse matrix. */
import { pointCount, type Shape, stridesOf } from '../../../discrete/grid.js';
import type { Line } from '../../../linalg/line-operator.js';
import type { Pattern } from '../../../linalg/multigrid/compressed.js';

/** Each row has its own node, and then the one before and the one after along each axis. A wall repeats the node. */
export function starPattern(lines: readonly Line[], shape: Shape): Pattern {
  const [size, width] = [pointCount(shape), 1 + 2 * lines.length];
  const [starts, columns] = [new Int32Array(size + 1), new Int32Array(size * width)];
  for (let point = 0; point < size; point++) {
    starts[point + 1] = (point + 1) * width;
    columns[point * width] = point;
  }
  lines.forEach(({ periodic }, axis) => {
    const [stride, last] = [stridesOf(shape)[axis], shape[axis] - 1];
    const round = periodic ? last * stride : 0;
    alongAxis(shape, axis, (point, i) => {
      columns[point * width + 1 + 2 * axis] = i > 0 ? point - stride : point + round;
      columns[point * width + 2 + 2 * axis] = i < last ? point + stride : point - round;
    });
  });
  return { starts, columns };
}

/** Visits every node, with its number along the axis. */
export function alongAxis(
  shape: Shape,
  axis: number,
  visit: (point: number, index: number) => void,
): void {
  const [size, stride, count] = [pointCount(shape), stridesOf(shape)[axis], shape[axis]];
  for (let point = 0; point < size;)
    for (let i = 0; i < count; i++) for (let k = 0; k < stride; k++) visit(point++, i);
}

/** Visits the nodes that have this number along the axis. */
export function acrossAxis(
  shape: Shape,
  axis: number,
  index: number,
  visit: (point: number) => void,
): void {
  const [size, stride] = [pointCount(shape), stridesOf(shape)[axis]];
  for (let first = index * stride; first < size; first += stride * shape[axis])
    for (let k = 0; k < stride; k++) visit(first + k);
}

/** The width of the cell after each node. At a wall there is none. */
export const gapsOf = ({ nodes, to }: Line): Float64Array =>
  nodes.map((x, i) => (nodes[i + 1] ?? to) - x);

/** Half of each cell beside a node. */
export function widthsOf(line: Line): Float64Array {
  const gaps = gapsOf(line);
  return gaps.map((gap, i) => (gap + gaps.at(i - 1)!) / 2);
}

/** The derivative of one equation's rate by one field. Coefficients are given at every node. */
export class ThreePoint {
  /** In the order of `starPattern`. */
  readonly values: Float64Array;
  /** The terms without a derivative, which `values` leaves out. */
  readonly reaction: Float64Array;
  readonly width: number;
  /** −1 if `leanUpwind` found the diffusion negative, as a coefficient that follows a field may make it. */
  sign = 1;

  constructor(
    private readonly lines: readonly Line[],
    private readonly shape: Shape,
    private readonly pattern: Pattern,
  ) {
    this.width = 1 + 2 * lines.length;
    this.values = new Float64Array(pattern.columns.length);
    this.reaction = new Float64Array(pointCount(shape));
  }

  /** factor × the divergence of (material × the mean of `nodal`) × the slope. `material` is of the cell after each node. */
  addDiffusion(
    axis: number,
    volume: Float64Array,
    factor: Float64Array,
    material: Float64Array,
    nodal: Float64Array,
  ): void {
    const { values, width } = this;
    const [{ columns }, gaps] = [this.pattern, gapsOf(this.lines[axis])];
    alongAxis(this.shape, axis, (point, i) => {
      if (gaps[i] === 0) return;
      const next = columns[point * width + 2 + 2 * axis];
      const conductance = (material[point] * (nodal[point] + nodal[next])) / (2 * gaps[i]);
      const ahead = (factor[point] * conductance) / volume[i];
      const back = (factor[next] * conductance) / volume[i + 1 < volume.length ? i + 1 : 0];
      if (Number.isFinite(ahead)) {
        values[point * width + 2 + 2 * axis] += ahead;
        values[point * width] -= ahead;
      }
      if (Number.isFinite(back)) {
        values[next * width + 1 + 2 * axis] += back;
        values[next * width] -= back;
      }
    });
  }

  /** factor × the derivative of speed × the field. What the speed's own change adds counts as a reaction. */
  addDrift(axis: number, volume: Float64Array, factor: Float64Array, speed: Float64Array): void {
    const { values, reaction, width } = this;
    const { columns } = this.pattern;
    alongAxis(this.shape, axis, (point, i) => {
      for (let side = 0; side < 2; side++) {
        const slot = point * width + 1 + 2 * axis + side;
        const perVolume = ((2 * side - 1) * factor[point]) / volume[i];
        const rise = (speed[columns[slot]] - speed[point]) / 2;
        const weight = (perVolume * (speed[point] + rise)) / 2;
        if (columns[slot] === point || !Number.isFinite(weight)) continue;
        values[slot] += weight;
        values[point * width] -= weight;
        reaction[point] += perVolume * rise;
      }
    });
  }

  /** Adds as much diffusion as keeps each neighbour's weight from being negative, which is upwinding. */
  leanUpwind(): void {
    const { values, width } = this;
    let total = 0;
    for (let row = 0; row < values.length; row += width) total -= Math.sign(values[row]);
    const sign = (this.sign = total < 0 ? -1 : 1);
    const { columns } = this.pattern;
    for (let row = 0; row < values.length; row += width) {
      for (let slot = row + 1; slot < row + width; slot += 2) {
        const lack = -Math.min(sign * values[slot], sign * values[slot + 1]);
        for (let k = slot; lack > 0 && k < slot + 2; k++) {
          if (columns[k] === columns[row]) continue;
          values[k] += sign * lack;
          values[row] -= sign * lack;
        }
      }
    }
  }

  /** Takes out the nodes of a face, each of which is `ratio` times its neighbour. */
  eliminate(axis: number, side: number, ratio: (point: number) => number): void {
    const { values, width, shape } = this;
    const inward = (1 - 2 * side) * stridesOf(shape)[axis];
    acrossAxis(shape, axis, side * (shape[axis] - 1), (point) => {
      const row = (point + inward) * width;
      const slot = row + 1 + 2 * axis + side;
      values[row] += ratio(point) * values[slot];
      values[slot] = 0;
      this.reaction[point] = 0;
    });
  }

  /** Turns the sign, so that the diagonal is positive, and scales the rows. A scale of 0 empties a row. */
  scale(scales: Float64Array): void {
    const { values, reaction, width } = this;
    for (let point = 0, k = 0; point < scales.length; point++) {
      const scale = -scales[point];
      reaction[point] = Number.isFinite(reaction[point]) ? scale * reaction[point] : 0;
      for (const end = k + width; k < end; k++) values[k] *= scale;
    }
  }

  /** `values` with a function of the reaction on the diagonal. It is `values` itself if that adds nothing. */
  with(part: (reaction: number) => number): Float64Array {
    const { values, reaction, width } = this;
    if (reaction.every((own) => part(own) === 0)) return values;
    const whole = values.slice();
    for (let point = 0; point < reaction.length; point++)
      whole[point * width] += part(reaction[point]);
    return whole;
  }
}
