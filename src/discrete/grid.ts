/** Sizes of the tensor grid. In every array x runs fastest. */
import type { Ends, Orders } from '../language/expression.js';
import type { Line } from '../linalg/line-operator.js';
import type { Face } from '../model/domain.js';

/** Points along three axes; a missing axis has one. */
export type Shape = readonly [number, number, number];

/** Node numbers `from` (included) and `to` (not) along three axes. */
export interface Box {
  readonly from: Shape;
  readonly to: Shape;
}

export const triple = (at: (axis: number) => number): Shape => [at(0), at(1), at(2)];

export const shapeOf = (lines: readonly Line[]): Shape =>
  triple((axis) => lines[axis]?.nodes.length ?? 1);

export const pointCount = (shape: Shape): number => shape[0] * shape[1] * shape[2];

export const stridesOf = (shape: Shape): Shape => [1, shape[0], shape[0] * shape[1]];

/** The number of the node that lies `depth` nodes in from a face. */
export const nodeAt = (shape: Shape, { axis, side }: Face, depth = 0): number =>
  side === 0 ? depth : shape[axis] - 1 - depth;

export const wrap = (index: number, count: number): number => ((index % count) + count) % count;

/** Numbers the nodes of a tensor product of lines, with the first axis fastest. */
export class TensorGrid {
  readonly extents: readonly number[];
  readonly strides: readonly number[];
  readonly size: number;

  constructor(readonly lines: readonly Pick<Line, 'nodes' | 'periodic'>[]) {
    this.extents = lines.map(({ nodes }) => nodes.length);
    this.strides = lines.map((_, axis) => volume(this.extents.slice(0, axis)));
    this.size = volume(this.extents);
  }

  index(point: number, axis: number): number {
    return Math.floor(point / this.strides[axis]) % this.extents[axis];
  }

  coordinates(point: number): number[] {
    return this.lines.map(({ nodes }, axis) => nodes[this.index(point, axis)]);
  }

  /** The point on the same line along `axis` that has the given index. */
  moved(point: number, axis: number, index: number): number {
    return point + (index - this.index(point, axis)) * this.strides[axis];
  }

  onFace(point: number, axis: number, side: number): number {
    return this.moved(point, axis, side * (this.extents[axis] - 1));
  }

  /** It wraps round a periodic axis, and stops at the end of any other. */
  shifted(point: number, offset: Orders): number {
    let moved = point;
    for (let axis = 0; axis < this.lines.length; axis++) {
      if (offset[axis] === 0) continue;
      const [index, count] = [this.index(point, axis) + offset[axis], this.extents[axis]];
      moved = this.moved(
        moved,
        axis,
        this.lines[axis].periodic ? wrap(index, count) : Math.max(0, Math.min(index, count - 1)),
      );
    }
    return moved;
  }

  isNearEnd(point: number, { axis, depth }: Ends): boolean {
    const index = this.index(point, axis);
    return index < depth || index >= this.extents[axis] - depth;
  }
}

export const volume = (counts: readonly number[]): number => counts.reduce((a, b) => a * b, 1);

/** The boxes that hold the nodes near the two ends of an axis. They do not overlap. */
export function endBoxes(shape: Shape, { axis, depth }: Ends): Box[] {
  const head = Math.min(depth, shape[axis]);
  return [
    [0, head],
    [Math.max(head, shape[axis] - depth), shape[axis]],
  ].map(([from, to]) => ({
    from: triple((k) => (k === axis ? from : 0)),
    to: triple((k) => (k === axis ? to : shape[k])),
  }));
}

/** A copy of the whole array, or of the listed lines along x, one after another. */
export function pickLines(
  values: Float64Array,
  [nx]: Shape,
  lines?: readonly number[],
): Float64Array {
  if (!lines) return values.slice();
  const picked = new Float64Array(lines.length * nx);
  lines.forEach((line, k) => picked.set(values.subarray(line * nx, (line + 1) * nx), k * nx));
  return picked;
}

export function clearOutside(values: Float64Array, [nx, ny, nz]: Shape, { from, to }: Box): void {
  for (let z = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) {
      const line = (z * ny + y) * nx;
      const isInside = y >= from[1] && y < to[1] && z >= from[2] && z < to[2];
      values.fill(0, line, line + (isInside ? from[0] : nx)).fill(0, line + to[0], line + nx);
    }
  }
}
