/** Sizes of the tensor grid. In every array x runs fastest. */
import type { Face } from '../model/boundary.js';
import type { Line } from '../weights/nodes.js';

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

/** A few nodes spread over a face, corners included, for checks at set-up. */
export function faceSamples(lines: readonly Line[], face: Face, perAxis = 7): number[][] {
  return lines.reduce<number[][]>(
    (points, { nodes }, axis) => {
      const shares = Array.from({ length: perAxis }, (_, k) => k / (perAxis - 1));
      const picked = (axis === face.axis ? [face.side] : shares).map(
        (share) => nodes[Math.round(share * (nodes.length - 1))],
      );
      return points.flatMap((point) => picked.map((x) => [...point, x]));
    },
    [[]],
  );
}
