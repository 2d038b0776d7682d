/**
 * Finite volumes on a shape. A cell that a wall leaves too small joins the nearest evolved node, and its
 * sides take the flux of the nearest side between two evolved nodes.
 */
import { type NodeRows, packSums, RowTable } from '../../linalg/node-rows.js';
import { AT_WALL, EVOLVED, neighboursOf } from '../../model/shape/cut.js';
import { lengthOf, moved, offsetsWithin } from '../../model/shape/lattice.js';
import { Cells, measureOf } from './cells.js';
import { normalOf } from './feet.js';
import type { Fitter } from './fits.js';
import type { Walls } from './walls.js';

/** The divergence along one axis. */
export interface Divergences {
  /** 1 at the nodes whose next one along the axis is evolved, as they are. */
  readonly hasSide: Uint8Array;
  /** At the nodes that are not plain, from the fluxes through those sides. */
  readonly ofSides: NodeRows;
  /** What is to be added, from the flux along the axis at the wall nodes' feet. */
  readonly ofWalls: NodeRows;
}

export class Volumes {
  /** Each evolved node's volume, in whole cells. */
  readonly shares: Float64Array;
  /** 1 at the evolved nodes whose cell is whole and has no other. */
  readonly isPlain: Uint8Array;
  private readonly cells: Cells;
  /** The node that each cell near a wall belongs to. */
  private readonly owners = new Map<number, number>();

  constructor(
    private readonly fitter: Fitter,
    private readonly walls: Walls,
  ) {
    const { lattice, kinds } = fitter.cut;
    const { owners } = this;
    this.cells = new Cells(fitter.cut);
    const block = offsetsWithin(lattice.counts.length, 1);
    for (const node of walls.nodes) {
      const point = lattice.pointOf(node);
      for (const other of block.map((offset) => lattice.nodeAt(point, offset)))
        if (kinds[other] === EVOLVED) owners.set(other, other);
    }
    this.isPlain = kinds.map((kind, node) => Number(kind === EVOLVED && !owners.has(node)));
    for (let front = [...owners.keys()]; front.length > 0;) {
      // Each joins through its widest side.
      const joined = new Map<number, { owner: number; area: number }>();
      for (const cell of front) {
        for (const { other, area } of this.sidesOf(cell)) {
          const isFree = area > 0 && kinds[other] !== EVOLVED && !owners.has(other);
          if (isFree && area > (joined.get(other)?.area ?? 0))
            joined.set(other, { owner: owners.get(cell)!, area });
        }
      }
      for (const [cell, { owner }] of joined) owners.set(cell, owner);
      front = [...joined.keys()];
    }
    this.shares = Float64Array.from(this.isPlain);
    for (const [cell, owner] of owners) this.shares[owner] += measureOf(this.cells.rule(cell));
  }

  private sidesOf(
    cell: number,
  ): { other: number; lower: number; axis: number; way: number; area: number }[] {
    const { lattice } = this.fitter.cut;
    return lattice.counts.flatMap((_, axis) =>
      [-1, 1].flatMap((way) => {
        const other = lattice.beside(cell, axis, way);
        const lower = way > 0 ? cell : other;
        if (other < 0) return [];
        const area = this.isPlain[other] ? 1 : measureOf(this.cells.rule(lower, axis));
        return { other, lower, axis, way, area };
      }),
    );
  }

  /** Of the nodes that are joined to a cell's owner and that `serves` picks, the one nearest the cell. */
  private nearest(cell: number, serves: (node: number) => boolean): number | undefined {
    const { fitter, owners } = this;
    const { lattice } = fitter.cut;
    if (serves(cell)) return cell;
    const owner = owners.get(cell) ?? cell;
    const joined = [owner, ...neighboursOf(lattice, owner), ...fitter.patch(owner, true, 1)!.nodes];
    const distanceTo = (node: number): number =>
      lengthOf(
        moved(lattice.pointOf(node), lattice.pointOf(cell), -1).map((steps, axis) => {
          const count = lattice.counts[axis];
          return lattice.lines[axis].periodic ? steps - count * Math.round(steps / count) : steps;
        }),
      );
    return joined.filter(serves).sort((a, b) => distanceTo(a) - distanceTo(b))[0];
  }

  along(axis: number): Divergences {
    const { fitter, walls, owners, shares } = this;
    const { lattice, kinds, feet } = fitter.cut;
    const { spacings } = lattice;
    const hasSide = kinds.map((kind, node) =>
      Number(kind === EVOLVED && kinds[lattice.beside(node, axis, 1)] === EVOLVED),
    );
    const [ofSides, ofWalls] = [new RowTable(), new RowTable()];
    for (const [cell, owner] of owners) {
      // What the open sides leave of a closed surface is the wall.
      const wall = spacings.map(() => 0);
      for (const side of this.sidesOf(cell)) {
        const area = (side.way * side.area) / spacings[side.axis];
        wall[side.axis] -= area;
        if (side.axis !== axis || area === 0 || owners.get(side.other) === owner) continue;
        const source = this.nearest(side.lower, (node) => hasSide[node] > 0);
        if (source !== undefined) ofSides.add(owner, source, area / shares[owner]);
      }
      if (lengthOf(wall) === 0) continue;
      const node = this.nearest(cell, (own) => kinds[own] === AT_WALL && walls.hasOneFoot(own));
      // Along the foot's own normal, an insulated wall lets exactly nothing pass.
      if (node !== undefined)
        ofWalls.add(
          owner,
          node,
          (lengthOf(wall) * normalOf(feet.get(node)!, lattice)[axis]) / shares[owner],
        );
    }
    return {
      hasSide,
      ofSides: packSums(ofSides, walls.nodes[0]),
      ofWalls: packSums(ofWalls, kinds.indexOf(EVOLVED)),
    };
  }
}
