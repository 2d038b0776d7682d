/**
 * The boundary's work in blocks that share no node, so that one workgroup can take a block through
 * every phase with only its own barriers.
 *
 * Work along an axis touches the nodes within some depth of its ends: its rim. A block spans either
 * the whole rim of an axis or a stretch between, and has the lines along each axis whose rim it spans.
 */
import { pointCount, type Shape, triple } from '../../../discrete/grid.js';

export const BLOCK_THREADS = 128;

/** Nodes are counted from where the far rim starts, round the end, so a rim comes first and is whole. */
export interface Block {
  readonly start: Shape;
  readonly size: Shape;
}

const rimsOf = (shape: Shape, depths: Shape): Shape =>
  triple((axis) => Math.min(2 * depths[axis], shape[axis]));

/** The lines along an axis in the block that has every rim. */
export function cornerLines(shape: Shape, depths: Shape, axis: number): number {
  const rims = rimsOf(shape, depths);
  return pointCount(triple((k) => (k === axis ? 1 : rims[k] || 1)));
}

/** The heaviest come first. */
export function blocksOf(shape: Shape, depths: Shape): Block[] {
  const rims = rimsOf(shape, depths);
  const blocks: Block[] = [];
  for (let choice = 7; choice > 0; choice--) {
    const spanned = [0, 1, 2].filter((axis) => choice & (1 << axis));
    if (spanned.some((axis) => rims[axis] === 0)) continue;
    const nodes = spanned.reduce((count, axis) => count * rims[axis], 1);
    const lines = spanned.reduce((count, axis) => count + nodes / rims[axis], 0);
    let room = Math.max(1, Math.floor(BLOCK_THREADS / lines));
    const [xs, ys, zs] = [0, 1, 2].map((axis): [start: number, size: number][] => {
      if (spanned.includes(axis)) return [[0, rims[axis]]];
      const between = shape[axis] - rims[axis];
      const size = Math.max(1, Math.min(room, between));
      room = Math.floor(room / size);
      return Array.from({ length: Math.ceil(between / size) }, (_, k) => [
        rims[axis] + k * size,
        Math.min(size, between - k * size),
      ]);
    });
    for (const z of zs)
      for (const y of ys)
        for (const x of xs) blocks.push({ start: [x[0], y[0], z[0]], size: [x[1], y[1], z[1]] });
  }
  return blocks;
}
