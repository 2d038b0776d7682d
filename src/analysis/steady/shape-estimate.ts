/**
 * The error of a solution on a shape. Its order is anything from 4 down to 1/2, at the tip of a slit, and it
 * changes with the way that a wall cuts the cells. So the order is measured, on three grids.
 */
import { TensorGrid } from '../../discrete/grid.js';
import { modulus } from '../../linalg/complex.js';
import { difference, largest, variationOf } from '../../linalg/rows.js';
import type { Fields } from '../../solve/steady/result.js';
import type { Solution, SteadySolver } from '../../solve/steady/solver.js';
import {
  type Compared,
  eigenvalueGaps,
  relativeGaps,
  ROUNDING_SPREAD,
  shareAbove,
  STORED,
  thresholdOf,
} from './estimate.js';

const SAFETY = 1.5;
/** The orders that a measured one is held between, the one that two grids assume, and the fastest fall that is no accident. */
const ORDERS = {
  smooth: { least: 0.4, most: 2, usual: 1.5, credible: 5 },
  rough: { least: 0.4, most: 1, usual: 0.5, credible: 1.5 },
};

const ratioOf = (fine: Solution, coarse: Solution): number =>
  Math.min(
    ...fine.nodes.map(
      (nodes, k) => (coarse.nodes[k][1] - coarse.nodes[k][0]) / (nodes[1] - nodes[0]),
    ),
  );

/** From the gap between the two finest grids, and that between the next two, to the error on the finest. */
function extrapolation(
  { region }: SteadySolver,
  [fine, middle, coarse]: readonly Solution[],
): (gap: number, earlier?: number) => number {
  const { least, most, usual, credible } = ORDERS[region!.isRough() ? 'rough' : 'smooth'];
  const ratio = ratioOf(fine, middle);
  return (gap, earlier) => {
    if (earlier === undefined) return (SAFETY * gap) / (ratio ** usual - 1);
    const before = ratioOf(middle, coarse);
    const measured = Math.log(earlier / gap) / Math.log(before) || most;
    const order = Math.max(least, Math.min(measured, most));
    return (SAFETY * Math.max(gap, earlier / before ** credible)) / (ratio ** order - 1);
  };
}

const meshOf = (grid: Solution['nodes']): TensorGrid =>
  new TensorGrid(grid.map((nodes) => ({ nodes, periodic: false })));

const inside = (values: Float64Array): Float64Array =>
  values.filter((value) => !Number.isNaN(value));

/** The fields at some nodes, with NaN also where the estimate does not look. */
function judgedAt({ region }: SteadySolver, { shape }: Solution, grid: Solution['nodes']): Fields {
  const [fields, isAtSource] = [shape(grid), region!.isAtSource];
  if (!isAtSource) return fields;
  const mesh = meshOf(grid);
  return Object.fromEntries(
    Object.entries(fields).map(([name, values]) => [
      name,
      values.map((value, node) => (isAtSource(mesh.coordinates(node)) ? NaN : value)),
    ]),
  );
}

/** By field, the differences at the nodes of the coarser grid. They are 0 outside. */
function gapsOf(
  solver: SteadySolver,
  fine: Solution,
  coarse: Solution,
): Record<string, Float64Array> {
  const [ours, theirs] = [judgedAt(solver, fine, coarse.nodes), coarse.shape(coarse.nodes)];
  return Object.fromEntries(
    Object.keys(ours).map((name) => [
      name,
      difference(ours[name], theirs[name]).map((gap) => gap || 0),
    ]),
  );
}

type Parts = Omit<Compared, 'solution' | 'estimate'> &
  Pick<Compared['estimate'], 'relative' | 'fields' | 'eigenvalues'>;

/** `lag` is 1 if the result is the second grid's, whose error is greater by the gap. */
function ofFields(solver: SteadySolver, grids: readonly Solution[], lag: number): Parts {
  const [fine, middle, coarse] = grids;
  const [latest, earlier, errorOf] = [
    gapsOf(solver, fine, middle),
    coarse && gapsOf(solver, middle, coarse),
    extrapolation(solver, grids),
  ];
  const all = Object.entries(judgedAt(solver, fine, fine.nodes)).map(([name, values]) => {
    const [level, variation, gap] = [
      largest(inside(values)),
      variationOf(inside(values)),
      largest(latest[name]),
    ];
    const noise = (STORED + ROUNDING_SPREAD * fine.rounding) * level;
    const error =
      (gap <= noise ? gap : errorOf(gap, earlier && largest(earlier[name]))) + lag * gap + noise;
    return { name, level, variation, gap, error, noise };
  });
  const judged = all.filter(({ name }) => solver.primary.includes(name));
  const greatest = Math.max(...judged.map(({ level }) => level));
  // A field that is constant but for rounding has no variation of its own to be judged by.
  const scaleOf = ({ variation, level, noise, gap }: (typeof all)[number]): number => {
    if (variation <= 4 * noise) return level || 1;
    return variation <= Math.min(4 * gap, 10 * fine.rounding * greatest) ? greatest : variation;
  };
  const [worst] = judged.toSorted((a, b) => b.error / scaleOf(b) - a.error / scaleOf(a));
  const mesh = meshOf(middle.nodes);
  const bound = (thresholdOf(solver) * scaleOf(worst)) / Math.max(1, worst.error / worst.gap);
  const filled = shareAbove(
    mesh,
    middle.depth!(middle.nodes).map((depth) => Number(depth >= 0)),
    0,
  );
  return {
    relative: worst.error / scaleOf(worst),
    difference: worst.gap / scaleOf(worst),
    eigenvalues: [],
    fields: Object.fromEntries(all.map(({ name, error }) => [name, error])),
    extent: shareAbove(mesh, latest[worst.name], bound) / filled,
    at: mesh.coordinates(latest[worst.name].findIndex((gap) => Math.abs(gap) === worst.gap)),
  };
}

function ofEigenvalues(solver: SteadySolver, grids: readonly Solution[], lag: number): Parts {
  const [fine, middle, coarse] = grids;
  const [gaps, earlier] = [
    eigenvalueGaps(solver, fine, middle),
    coarse && eigenvalueGaps(solver, middle, coarse),
  ];
  const errorOf = extrapolation(solver, grids);
  const eigenvalues = gaps.map((gap, k) => {
    const noise =
      ROUNDING_SPREAD *
      fine.rounding *
      Math.max(modulus(fine.modes[k].eigenvalue), fine.eigenvalueScale!);
    return (gap <= noise ? gap : errorOf(gap, earlier?.[k])) + lag * gap + noise;
  });
  const worst = (all: readonly number[]): number => Math.max(...relativeGaps(fine, all));
  return { fields: {}, eigenvalues, relative: worst(eigenvalues), difference: worst(gaps) };
}

/** The rows at a wall are not symmetric, so they can split a double eigenvalue into a pair that no other grid has. */
function withoutSplitPairs(solution: Solution, other: Solution): Solution {
  const modes = solution.modes.map((mode, k) => {
    const [{ re, im }, theirs] = [mode.eigenvalue, other.modes[k]?.eigenvalue];
    const isAccident =
      im !== 0 &&
      theirs &&
      Math.abs(im) < Math.abs(re - theirs.re) &&
      Math.abs(Math.abs(im) - Math.abs(theirs.im)) > Math.abs(im) / 2;
    return isAccident
      ? { eigenvalue: { re, im: 0 }, real: im > 0 ? mode.real : mode.imaginary! }
      : mode;
  });
  return modes.some((mode, k) => mode !== solution.modes[k]) ? { ...solution, modes } : solution;
}

/** `grids` are two or three solutions, the finest first. The one that is judged is the first or the second. */
export function compareOnShape(
  solver: SteadySolver,
  grids: readonly Solution[],
  solution = grids[0],
): Compared {
  const lag = grids.indexOf(solution);
  const other = grids[1 - lag];
  const { fields, eigenvalues, relative, ...rest } = (solver.count > 0 ? ofEigenvalues : ofFields)(
    solver,
    grids,
    lag,
  );
  const converged = relative <= thresholdOf(solver);
  return {
    ...rest,
    solution: withoutSplitPairs(solution, other),
    estimate: { points: other.points, relative, converged, fields, eigenvalues },
  };
}
