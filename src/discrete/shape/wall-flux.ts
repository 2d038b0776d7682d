/** The flux through a stretch of wall, from the normal slopes at the feet near it, which the conditions give. */
import { monomialAt, monomials } from '../../linalg/fit.js';
import { solveInPlace, tabulate } from '../../linalg/matrix.js';
import type { NodeRow } from '../../linalg/node-rows.js';
import { addScaled, dot } from '../../linalg/rows.js';
import { AT_WALL, type Cut, EVOLVED } from '../../model/shape/cut.js';
import { inner, moved, type Point } from '../../model/shape/lattice.js';
import type { Block } from './blocks.js';
import type { Cells, Rule } from './cells.js';
import { normalOf } from './feet.js';
import type { Walls } from './walls.js';

/** By the number of axes. */
const DEGREE = [0, 0, 5, 4];
/** By the same. The feet are those of nodes so many steps from the block at most. */
const REACH = [0, 0, 7, 5];
/** In cells: the length over which a field is taken to vary. It weighs the degrees against each other and against large weights. */
const SMOOTH = 12;

/** A wall's polynomial falls to this degree only in a tip or a neck. */
const NARROW = 2;

/** The walls' nodes that are reached from a block through evolved ones, with their offsets. */
function wallNodesRound(
  { lattice, kinds }: Cut,
  block: ReadonlyMap<number, Point>,
): [number, Point][] {
  const reached = new Map(block);
  for (let [step, front] = [0, [...block]]; step < REACH[lattice.counts.length]; step++) {
    const last = front;
    front = [];
    for (const [node, at] of last) {
      for (let way = 0; way < 2 * at.length; way++) {
        const [axis, sign] = [way >> 1, way & 1 || -1];
        const other = lattice.beside(node, axis, sign);
        const isJoined = kinds[other] === EVOLVED || (kinds[node] === EVOLVED && other >= 0);
        if (!isJoined || reached.has(other)) continue;
        reached.set(other, at.with(axis, at[axis] + sign));
        if (kinds[other] === EVOLVED) front.push([other, reached.get(other)!]);
      }
    }
  }
  return [...reached].filter(([node]) => kinds[node] === AT_WALL);
}

/**
 * Rows with their factors. These are fitted so that polynomials meet the divergence theorem on the block,
 * which needs no rule on the wall itself. There are none if no condition nearby gives the state's slope.
 */
export function wallFluxOf(
  cut: Cut,
  cells: Cells,
  { cells: block, sides }: Block,
  walls: Walls,
  state: number,
): [NodeRow, number][] | undefined {
  const { lattice } = cut;
  const { spacings } = lattice;
  const [rowsAt, near] = [walls.rowsOf(state), wallNodesRound(cut, block)];
  const feet = near.flatMap(([node]) => rowsAt(node));
  if (!feet.some(({ foot }) => walls.givesSlope(state, foot))) return undefined;
  const faces = [...new Set(feet.map(({ foot }) => foot.face))];
  if (faces.every((face) => walls.isInsulated(state, face))) return [];
  // In a sharp tip the factors have both signs, so a flux that follows the field could feed it.
  const isNarrow = near.some(
    ([node]) => block.has(node) && rowsAt(node).some((own) => own.degree <= NARROW),
  );
  if (isNarrow && faces.some((face) => !walls.fluxFaces(state).includes(face))) return undefined;
  const degree = DEGREE[spacings.length];
  const powers = monomials(spacings.length, degree);
  const scales = powers.map((own) => SMOOTH ** (1 - own.reduce((a, b) => a + b)));
  const places = [...block.values()];
  const middle = places.reduce((own, at) => moved(own, at, 1 / places.length), places[0]);
  /** Adds a derivative of each monomial at a point. */
  const include = (
    moments: Float64Array,
    at: Point,
    axis: number,
    order: number,
    factor: number,
  ): void => {
    const [from, orders] = [moved(at, middle, -1), at.map((_, k) => (k === axis ? order : 0))];
    for (let k = 0; k < powers.length; k++)
      if (powers[k][axis] >= order)
        moments[k] += factor * scales[k] * monomialAt(powers[k], from, orders);
  };
  const wanted = new Float64Array(powers.length);
  const integrate = (
    { offsets, weights }: Rule,
    at: Point,
    axis: number,
    order: number,
    sign: number,
  ): void =>
    offsets.forEach((offset, k) =>
      include(wanted, moved(at, offset), axis, order, (sign * weights[k]) / spacings[axis] ** 2),
    );
  for (const [cell, at] of block)
    at.forEach((_, axis) => integrate(cells.rule(cell), at, axis, 2, 1));
  for (const { cell, at, axis, way } of sides) integrate(cells.rule(cell, axis), at, axis, 1, -way);

  // Each node's slope is scaled as in its condition, where two feet are summed.
  const slopes = near.map(([node, at]) => {
    const [moments, back] = [new Float64Array(powers.length), moved(at, lattice.pointOf(node), -1)];
    const parts = rowsAt(node).flatMap(({ foot, slopes: rows }) => {
      const along = normalOf(foot, lattice).map((own, axis) => own / spacings[axis]);
      return along.map((own, axis): [NodeRow, number] => {
        const factor = own / inner(along, foot.normal);
        include(moments, moved(foot.at, back), axis, 1, factor);
        return [rows[axis], factor];
      });
    });
    return { moments, parts };
  });
  const products = tabulate(powers.length, (i, j) => (i === j ? SMOOTH ** (-2 * degree) : 0));
  for (const { moments } of slopes)
    products.forEach((row, i) => addScaled(row, moments[i], moments));
  const solved = solveInPlace(
    products,
    Array.from(wanted, (own) => Float64Array.of(own)),
  );
  const multipliers = Float64Array.from(solved, ([own]) => own);
  return slopes.flatMap(({ moments, parts }) =>
    parts.map(([row, factor]): [NodeRow, number] => [row, factor * dot(moments, multipliers)]),
  );
}
