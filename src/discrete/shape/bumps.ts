/** Smooth heaps on the evolved nodes, in which a defect beside a wall is put back. */
import type { NodeRow } from '../../linalg/node-rows.js';
import { EVOLVED } from '../../model/shape/cut.js';
import { inner, moved, type Point } from '../../model/shape/lattice.js';
import type { Fitter } from './fits.js';

/**
 * By the width in cells, the degree of the patch that holds a bump. A wider bump feeds less of a rough
 * mode's defect back into that mode.
 */
const PATCH_DEGREE = { 2: [0, 0, 2, 3], 3: [0, 0, 5, 4], 4: [0, 0, 7, 5] };

/** A Gaussian whose integral by `shares` is 1. Its `middle` is an offset from the node. */
export function bumpAt(
  fitter: Fitter,
  shares: Float64Array,
  node: number,
  width: keyof typeof PATCH_DEGREE,
  middle?: Point,
): NodeRow {
  const { lattice, kinds } = fitter.cut;
  const own = lattice.counts.map(() => 0);
  const { nodes, offsets } = fitter.patch(node, false, PATCH_DEGREE[width][own.length])!;
  const isEvolved = kinds[node] === EVOLVED;
  const columns = isEvolved ? [node, ...nodes] : nodes;
  const squares = (isEvolved ? [own, ...offsets] : offsets)
    .map((offset) => moved(offset, middle ?? own, -1))
    .map((offset) => inner(offset, offset));
  const heights = squares.map((square) => Math.exp((squares[0] - square) / width ** 2));
  const integral = inner(
    heights,
    columns.map((column) => shares[column]),
  );
  return { node, columns, weights: heights.map((height) => height / integral) };
}
