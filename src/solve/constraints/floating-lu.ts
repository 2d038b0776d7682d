/** A sparse LU on a shape's nodes, for equations that may leave the level of some unknowns free. */
import { checkCapacity, mebibytes } from '../../discrete/capacity.js';
import { pointCount } from '../../discrete/grid.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import { costOf, dissect } from '../../linalg/dissection.js';
import type { Solver } from '../../linalg/lu.js';
import type { SparseRow } from '../../linalg/sparse.js';
import { factorSparse } from '../../linalg/sparse-lu.js';
import { EVOLVED } from '../../model/shape/cut.js';

/** The factors may take 1.2 GB, and about a minute to find. */
const MOST = { entries: 1.5e8, work: 8e10 };

/** The unknowns of one field in one connected part of a shape, to which any constant may be added. */
export type FreeLevel = readonly number[];

/** The solution, and for each free level the even source that its equations had too much to have one. It changes `right`. */
export type FloatingSolver = (right: Float64Array) => { values: Float64Array; excesses: number[] };

function checkSize(system: DiscreteSystem, { work, entries }: ReturnType<typeof costOf>): void {
  // Nested dissection keeps n^(4/3) numbers and takes n² steps in space, and about n and n^(3/2) in a plane.
  const powers = system.problem.axes.length > 2 ? [4 / 3, 2] : [1.1, 1.5];
  checkCapacity(system, (shape) => {
    const share = pointCount(shape) / pointCount(system.shape);
    if (entries * share ** powers[0] > MOST.entries)
      return `on a shape its constraints need a factorisation of ${mebibytes(8 * entries)}`;
    return work * share ** powers[1] > MOST.work
      ? 'on a shape its constraints need a factorisation, which would take minutes'
      : undefined;
  });
}

/** Unknown k, with row k, lies at `nodes[k]`. One unknown of each free level is held at 0, and the excess takes its column. */
export function factorFloating(
  system: DiscreteSystem,
  given: readonly SparseRow[],
  nodes: readonly number[],
  levels: readonly FreeLevel[],
): FloatingSolver {
  const { lattice, kinds, depth } = system.region!.cut;
  const places = lattice.counts.map((count, axis) =>
    Float64Array.from(nodes, (node) => Math.floor(node / lattice.strides[axis]) % count),
  );
  const rows = [...given];
  const inners = levels.map((level) => level.filter((k) => kinds[nodes[k]] === EVOLVED));
  const held = levels.map((level, index) => {
    const inner = inners[index];
    // The equation that stands for all the others must be a plain one, far from the walls.
    const own = inner.reduce((best, k) =>
      rows[k].weights.length - depth[nodes[k]] < rows[best].weights.length - depth[nodes[best]]
        ? k
        : best,
    );
    for (const k of level) {
      const { columns, weights } = rows[k];
      const kept = [...weights.keys()].filter((j) => columns![j] !== own);
      rows[k] = {
        start: 0,
        columns: Int32Array.of(...kept.map((j) => columns![j]), own),
        weights: Float64Array.of(
          ...kept.map((j) => weights[j]),
          Number(kinds[nodes[k]] === EVOLVED),
        ),
      };
    }
    for (const along of places) along[own] = NaN;
    return own;
  });
  const separators = dissect(rows, places);
  checkSize(system, costOf(separators));
  const solve: Solver = factorSparse(rows, separators);
  return (right) => {
    // An even source then leaves zeros, and not a rounding that no iteration could make smaller.
    const evens = held.map((k) => right[k]);
    inners.forEach((inner, index) => inner.forEach((k) => (right[k] -= evens[index])));
    const values = solve(right);
    const excesses = held.map((k, index) => values[k] + evens[index]);
    for (const k of held) values[k] = 0;
    return { values, excesses };
  };
}
