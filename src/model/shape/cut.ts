/** How an outline cuts a grid: which nodes follow the equations, and which are set by a wall's conditions. */
import type { ParameterValues } from '../../language/evaluate.js';
import type { Line } from '../../linalg/line-operator.js';
import type { Extent } from '../domain.js';
import { Figure, type Foot, TOUCHING } from './figure.js';
import { Lattice, lengthOf, moved } from './lattice.js';
import type { Outline } from './outline.js';

/** A node is outside and not used, at a wall on either side of it, or follows the equations. */
export const [UNUSED, AT_WALL, EVOLVED] = [0, 1, 2];

/** In cells. A node nearer a wall than this is not evolved, so no cut shortens the step. */
const CLEARANCE = 0.3;
/** Walls are looked for within so many cells. */
const REACH = 1.8;
/** Fewer evolved nodes than this, apart from the others, are the tip of a corner. */
const FEWEST_EVOLVED = 5;

export interface Cut {
  readonly figure: Figure;
  readonly lattice: Lattice;
  readonly kinds: Uint8Array;
  /** In cells, to the shape's own outline, and below 0 outside. It stops at `REACH`. */
  readonly depth: Float64Array;
  /** The nearest wall of every node that has one near. A node at a wall lacks it only if the grid is too coarse. */
  readonly feet: ReadonlyMap<number, Foot>;
  /** For each evolved node the number of its connected part, from 1. */
  readonly parts: Int32Array;
  readonly partCount: number;
}

export const neighboursOf = (lattice: Lattice, node: number): number[] =>
  lattice.counts
    .flatMap((_, axis) => [-1, 1].map((step) => lattice.beside(node, axis, step)))
    .filter((other) => other >= 0);

/** Numbers the parts, and gives up those that are too small. */
function findParts(lattice: Lattice, kinds: Uint8Array): Pick<Cut, 'parts' | 'partCount'> {
  const [parts, queue] = [new Int32Array(lattice.size), new Int32Array(lattice.size)];
  let partCount = 0;
  kinds.forEach((kind, first) => {
    if (kind !== EVOLVED || parts[first] > 0) return;
    let length = 1;
    parts[(queue[0] = first)] = ++partCount;
    for (let k = 0; k < length; k++) {
      for (let way = 0; way < 2 * lattice.counts.length; way++) {
        const other = lattice.beside(queue[k], way >> 1, way & 1 || -1);
        if (kinds[other] === EVOLVED && parts[other] === 0)
          parts[(queue[length++] = other)] = partCount;
      }
    }
    if (length >= FEWEST_EVOLVED) return;
    for (const node of queue.subarray(0, length)) [kinds[node], parts[node]] = [AT_WALL, 0];
    partCount--;
  });
  return { parts, partCount };
}

function classify(figure: Figure): Cut {
  const { lattice } = figure;
  const [kinds, depth] = [new Uint8Array(lattice.size), new Float64Array(lattice.size)];
  const feet = new Map<number, Foot>();
  for (let node = 0; node < lattice.size; node++) {
    const point = lattice.pointOf(node);
    const side = figure.sideIfFar(point, REACH);
    if (side !== undefined) {
      kinds[node] = side ? EVOLVED : UNUSED;
      depth[node] = side ? REACH : -REACH;
      continue;
    }
    const onShape = figure.feetOnShape(point, REACH);
    const distance = Math.min(onShape[0]?.distance ?? REACH, REACH);
    const isInside = distance < TOUCHING || figure.holds(point);
    depth[node] = distance < TOUCHING ? 0 : isInside ? distance : -distance;
    const foot = figure.foot(point, REACH, onShape);
    if (foot) feet.set(node, foot);
    const isClear = !(foot && foot.distance < CLEARANCE - TOUCHING) && figure.isInBox(point, -0.5);
    if (isInside) kinds[node] = isClear ? EVOLVED : AT_WALL;
  }
  const found = findParts(lattice, kinds);
  kinds.forEach((kind, node) => {
    if (kind !== EVOLVED) return;
    for (let way = 0; way < 2 * lattice.counts.length; way++) {
      const [axis, step] = [way >> 1, way & 1 || -1];
      const other = lattice.beside(node, axis, step);
      if (kinds[other] === EVOLVED) continue;
      kinds[other] = AT_WALL;
      if (depth[other] >= 0 || (feet.get(other)?.distance ?? Infinity) < 1) continue;
      // Beside a corner no perpendicular meets the wall, but the grid line does.
      const point = lattice.pointOf(other);
      const foot = figure.between(point.with(axis, point[axis] - step), point);
      if (foot) feet.set(other, { ...foot, distance: lengthOf(moved(foot.at, point, -1)) });
    }
  });
  return { figure, lattice, kinds, depth, feet, ...found };
}

/** The last few of each outline. Choosing a grid and discretising on it need the same. */
const recent = new WeakMap<Outline['walls'], { key: string; cut: Cut }[]>();

/** The parameters of an outline do not change, so a cut depends on the points alone. */
export function cutOf(
  outline: Outline,
  domain: readonly Extent[],
  lines: readonly Line[],
  parameters: ParameterValues,
): Cut {
  const [key, known] = [
    `${lines.map(({ nodes }) => nodes.length)}`,
    recent.get(outline.walls) ?? [],
  ];
  const found = known.find((own) => own.key === key) ?? {
    key,
    cut: classify(new Figure(outline, domain, new Lattice(lines), parameters)),
  };
  recent.set(outline.walls, [found, ...known.filter((own) => own !== found)].slice(0, 2));
  return found.cut;
}
