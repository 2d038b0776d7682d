/** The places on a shape's walls where a solution is singular. */
import { valueOf } from '../../linalg/node-rows.js';
import type { Foot } from '../../model/shape/figure.js';
import { inner, lengthOf, moved } from '../../model/shape/lattice.js';
import { wallNodesNear } from '../../model/shape/wall-nodes.js';
import type { Region } from './region.js';

/** Normals that turn by more than this cosine from one node to the next make a corner. */
const SHARP = 0.75;
/** A value and a slope can meet smoothly only at a right angle or less. */
const OBTUSE = 0.1;
/** In cells: the stretch of wall that a step in its values is held against. */
const STRETCH = 3;

/** The nodes at corners that point into the shape, and where a state's value is given on one side only of a blunt one. */
export function singularCorners(region: Region, state: number): number[] {
  const {
    walls,
    cut: { feet },
  } = region;
  if (walls.residuals[state].size === 0) return [];
  const near = wallNodesNear(region.cut, 1);
  const givesSlope = new Map(
    [...walls.residuals[state].keys()].map((face) => [face, walls.givesSlope(state, { face })]),
  );
  const isSingular = (a: Foot, b: Foot): boolean => {
    const [turn, apart] = [inner(a.normal, b.normal), moved(b.at, a.at, -1)];
    if (lengthOf(apart) > STRETCH) return false;
    const isReentrant = turn < SHARP && inner(apart, moved(b.normal, a.normal, -1)) < 0;
    return isReentrant || (turn > OBTUSE && givesSlope.get(a.face) !== givesSlope.get(b.face));
  };
  return walls.nodes.filter((node) =>
    near(node).some((other) => isSingular(feet.get(node)!, feet.get(other)!)),
  );
}

/** The nodes at which given values step by more than `least`, and by `abrupt` times what is usual nearby. */
export function jumpsOnWalls(
  region: Region,
  state: number,
  values: Float64Array,
  least: number,
  abrupt: number,
): number[] {
  const { walls } = region;
  const [rowsAt, given] = [walls.rowsOf(state), new Map<number, number>()];
  for (const node of walls.nodes) {
    const [own] = rowsAt(node);
    if (own && !walls.givesSlope(state, own.foot)) given.set(node, valueOf(own.value, values));
  }
  const [beside, around] = [1, STRETCH].map((reach) => wallNodesNear(region.cut, reach));
  const stepAt = (node: number): number =>
    Math.max(...beside(node).map((other) => Math.abs(given.get(other)! - given.get(node)!) || 0));
  return [...given.keys()].filter((node) => {
    if (!(stepAt(node) > least)) return false;
    const steps = around(node)
      .filter((other) => given.has(other))
      .map(stepAt)
      .sort((a, b) => a - b);
    return stepAt(node) > abrupt * steps[steps.length >> 2];
  });
}
