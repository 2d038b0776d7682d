/** The neighbours of a wall's nodes, along it and inward. */
import { AT_WALL, type Cut, EVOLVED, neighboursOf } from './cut.js';
import { inner, offsetsWithin } from './lattice.js';

/** The walls' nodes so many cells from a node at most, with itself. */
export function wallNodesNear({ lattice, kinds }: Cut, reach: number): (node: number) => number[] {
  const block = offsetsWithin(lattice.counts.length, reach);
  return (node) => {
    const point = lattice.pointOf(node);
    return block
      .map((offset) => lattice.nodeAt(point, offset))
      .filter((other) => kinds[other] === AT_WALL);
  };
}

/** Those of the walls' nodes that lie within two cells of a corner of 120° or less, on either side. */
export function sharpCorners(cut: Cut, walls: readonly number[]): number[] {
  const [near, { feet }] = [wallNodesNear(cut, 2), cut];
  return walls.filter((node) =>
    near(node).some((other) => {
      const [a, b] = [feet.get(node)!, feet.get(other)!];
      return inner(a.normal, b.normal) < 0.5;
    }),
  );
}

/** The evolved nodes so many steps from a wall's at most. */
export function bandOf(
  { lattice, kinds }: Cut,
  walls: readonly number[],
  layers: number,
): number[] {
  const band = new Set<number>();
  for (let [layer, front] = [0, walls]; layer < layers; layer++) {
    front = [...new Set(front.flatMap((node) => neighboursOf(lattice, node)))].filter(
      (node) => kinds[node] === EVOLVED && !band.has(node),
    );
    for (const node of front) band.add(node);
  }
  return [...band].sort((a, b) => a - b);
}
