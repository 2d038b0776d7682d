/** An even grid in its own units, in which the nodes lie at whole numbers. */
import type { Line } from '../../linalg/line-operator.js';
import { spacing } from '../../weights/nodes.js';

/** A place or a direction, in cells. */
export type Point = readonly number[];

// These run for every node, so they are plain loops.
export function moved(from: Point, along: Point, distance = 1): number[] {
  const x = from[0] + distance * along[0];
  if (from.length < 2) return [x];
  const y = from[1] + distance * along[1];
  return from.length < 3 ? [x, y] : [x, y, from[2] + distance * along[2]];
}

export function inner(a: Point, b: Point): number {
  let total = 0;
  for (let axis = 0; axis < a.length; axis++) total += a[axis] * b[axis];
  return total;
}

export const lengthOf = (vector: Point): number => Math.sqrt(inner(vector, vector));

export function unit(vector: Point): number[] {
  const length = lengthOf(vector);
  return vector.map((x) => x / length);
}

/** Every list of so many whole numbers from −reach to reach, the shortest first. */
export function offsetsWithin(axes: number, reach: number): number[][] {
  const steps = Array.from({ length: 2 * reach + 1 }, (_, k) => k - reach);
  let offsets: number[][] = [[]];
  for (let axis = 0; axis < axes; axis++)
    offsets = offsets.flatMap((own) => steps.map((step) => [...own, step]));
  return offsets.sort((a, b) => inner(a, a) - inner(b, b));
}

export class Lattice {
  readonly counts: readonly number[];
  readonly strides: readonly number[];
  readonly spacings: readonly number[];
  readonly size: number;

  constructor(readonly lines: readonly Line[]) {
    this.counts = lines.map(({ nodes }) => nodes.length);
    this.strides = lines.map((_, axis) => this.counts.slice(0, axis).reduce((a, b) => a * b, 1));
    this.spacings = lines.map(spacing);
    this.size = this.counts.reduce((a, b) => a * b);
  }

  pointOf(node: number): number[] {
    const { counts } = this;
    const line = Math.floor(node / counts[0]);
    const x = node - line * counts[0];
    if (counts.length < 3) return counts.length < 2 ? [x] : [x, line];
    return [x, line % counts[1], Math.floor(line / counts[1])];
  }

  /** The node at a whole-numbered point, round a periodic axis. It is −1 beyond a face. */
  nodeAt(point: Point, offset?: Point): number {
    let node = 0;
    for (let axis = 0; axis < point.length; axis++) {
      const count = this.counts[axis];
      let index = point[axis] + (offset ? offset[axis] : 0);
      if (index < 0 || index >= count) {
        if (!this.lines[axis].periodic) return -1;
        index -= count * Math.floor(index / count);
      }
      node += index * this.strides[axis];
    }
    return node;
  }

  /** The node so many steps along an axis, or −1. */
  beside(node: number, axis: number, steps: number): number {
    const [count, stride] = [this.counts[axis], this.strides[axis]];
    const index = (Math.floor(node / stride) % count) + steps;
    if (index >= 0 && index < count) return node + steps * stride;
    return this.lines[axis].periodic
      ? node + (steps - count * Math.floor(index / count)) * stride
      : -1;
  }

  /** In the problem's units. */
  placeOf(point: Point): number[] {
    return point.map((index, axis) => {
      const { from, periodic } = this.lines[axis];
      const turns = periodic ? Math.floor(index / this.counts[axis]) : 0;
      return from + (index - turns * this.counts[axis]) * this.spacings[axis];
    });
  }

  inCells(place: Point): number[] {
    return place.map((x, axis) => (x - this.lines[axis].from) / this.spacings[axis]);
  }
}
