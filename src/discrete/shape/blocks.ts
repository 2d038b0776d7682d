/** The cells near a shape's walls, gathered into small connected blocks. */
import { AT_WALL, type Cut, EVOLVED, neighboursOf } from '../../model/shape/cut.js';
import type { Point } from '../../model/shape/lattice.js';
import { measureOf } from './cells.js';
import type { Quadrature } from './quadrature.js';

/** A block's evolved nodes span so many cells at most. */
const EDGE = 3;

/** The side of `cell` towards its next node along an axis. `way` leads out of the block. */
export interface Side {
  readonly cell: number;
  readonly at: Point;
  readonly axis: number;
  readonly way: number;
  /** Whether a cell that is in no block lies beyond. */
  readonly isInner: boolean;
}

/** Places are offsets from its first cell. */
export interface Block {
  readonly cells: ReadonlyMap<number, Point>;
  readonly sides: readonly Side[];
}

/** The cells whose integral of a Laplacian is not just a difference of central fluxes. */
function unevenCells({ lattice, kinds }: Cut, { cutRows }: Quadrature): Set<number> {
  const cells = new Set(cutRows.keys());
  for (const node of cutRows.keys()) {
    const others = neighboursOf(lattice, node);
    if (kinds[node] === EVOLVED && others.some((other) => kinds[other] === AT_WALL))
      for (const other of others) if (kinds[other] === EVOLVED) cells.add(other);
  }
  return cells;
}

export function blocksOf(cut: Cut, quadrature: Quadrature): Block[] {
  const { lattice, kinds } = cut;
  const uneven = unevenCells(cut, quadrature);
  const openSides = (cell: number, at: Point): (Side & { other: number; next: Point })[] => {
    const sides = [];
    for (let k = 0; k < 2 * at.length; k++) {
      const [axis, way] = [k >> 1, k & 1 || -1];
      const other = lattice.beside(cell, axis, way);
      const [lower, isInner] = [way > 0 ? cell : other, !uneven.has(other)];
      const isOpen = isInner
        ? kinds[other] === EVOLVED
        : measureOf(quadrature.cells.rule(lower, axis)) > 0;
      if (!isOpen) continue;
      const next = at.with(axis, at[axis] + way);
      sides.push({ cell: lower, at: way > 0 ? at : next, axis, way, isInner, other, next });
    }
    return sides;
  };
  const owners = new Map<number, Map<number, Point>>();
  const tileOf = (cell: number): string =>
    `${lattice.pointOf(cell).map((x) => Math.floor(x / EDGE))}`;
  for (const first of uneven) {
    if (kinds[first] !== EVOLVED || owners.has(first)) continue;
    const [cells, tile] = [
      new Map<number, Point>([[first, lattice.counts.map(() => 0)]]),
      tileOf(first),
    ];
    owners.set(first, cells);
    for (const [cell, at] of cells) {
      for (const { other, next, isInner } of openSides(cell, at)) {
        if (isInner || kinds[other] !== EVOLVED || owners.has(other) || tileOf(other) !== tile)
          continue;
        owners.set(other, cells.set(other, next));
      }
    }
  }
  // The cells that the wall leaves too small join the nearest block.
  for (const [cell, cells] of owners)
    for (const { other, next, isInner } of openSides(cell, cells.get(cell)!))
      if (!isInner && !owners.has(other)) owners.set(other, cells.set(other, next));
  return [...new Set(owners.values())].map((cells) => ({
    cells,
    sides: [...cells].flatMap(([cell, at]) =>
      openSides(cell, at).filter(({ other }) => !cells.has(other)),
    ),
  }));
}
