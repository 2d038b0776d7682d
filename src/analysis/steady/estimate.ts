/** The error of a steady solution, from its difference from the solution on another grid. */
import { TensorGrid, volume } from '../../discrete/grid.js';
import { type Complex, modulus } from '../../linalg/complex.js';
import { distanceFrom } from '../../linalg/eigen.js';
import { difference, largest, variationOf } from '../../linalg/rows.js';
import type { Estimate } from '../../solve/steady/result.js';
import type { Shape, Solution, SteadySolver } from '../../solve/steady/solver.js';
import { seriesAlong, seriesGrid, tailOf } from './series.js';

/** Without `accuracy`, a relative error above this is warned of. */
const CONVERGED = 1e-3;
/** With a difference above this, the two grids have nothing in common. */
export const GROSS = 0.1;
/** The error that a value has from being stored and interpolated, as a share of its level. */
export const STORED = 8 * Number.EPSILON;
/** The margin on an error that is extrapolated from the decay of a series. */
const SAFETY = 6;
/** A solution's rounding error is estimated from random samples, and may be larger by this factor. */
export const ROUNDING_SPREAD = 4;
/** Eigenvalues that differ by more than this may belong to different modes. */
const SAME_MODE = 0.01;
/** The slowest fall of a series, from one pair of terms to the next, that is summed as geometric. */
const SLOWEST = 0.8;
/** A shorter series shows no rate of decay. */
const FEWEST_TERMS = 6;
/** An iteration's residual is a root mean square. Its largest error was measured at up to about this many times that. */
const PEAK = 15;
const MOST_COMPARED = 1500;

export const thresholdOf = ({ accuracy }: SteadySolver): number => accuracy ?? CONVERGED;

export interface Judged {
  readonly solution: Solution;
  readonly estimate?: Estimate;
  /** The difference between the two grids, in the measure of `estimate.relative`. */
  readonly difference?: number;
  /** What each primary field was measured by. */
  readonly scales?: Readonly<Record<string, number>>;
  /** Where the grids differ most. */
  readonly at?: readonly number[];
  /** The share of the domain in which they differ by more than the aim. */
  readonly extent?: number;
  /** Whether the data have a feature that the grid cannot hold. */
  readonly misses?: boolean;
  /** Whether the solver looked for a better grid until its work was spent. */
  readonly isBest?: boolean;
  /** Whether the grid is one of elements that the solver placed. */
  readonly isOnElements?: boolean;
}

export type Compared = Judged & Required<Pick<Judged, 'estimate' | 'difference'>>;

/** The nodes and, on a line, the middles between them. Each costs an interpolation row. */
function placesOn(nodes: Float64Array, isLine: boolean): Float64Array {
  if (nodes.length > MOST_COMPARED)
    return nodes.filter((_, i) => i % Math.ceil((3 * nodes.length) / MOST_COMPARED) === 0);
  if (!isLine) return nodes;
  return Float64Array.from(
    [...nodes].flatMap((x, i) => (x < nodes[i + 1] ? [x, (x + nodes[i + 1]) / 2] : x)),
  );
}

/** The share of the domain that belongs to the nodes whose values exceed the bound. */
export function shareAbove(mesh: TensorGrid, values: Float64Array, bound: number): number {
  const shares = mesh.lines.map(({ nodes }) =>
    nodes.map(
      (x, i) => ((nodes[i + 1] ?? x) - (nodes[i - 1] ?? x)) / (2 * (nodes.at(-1)! - nodes[0])),
    ),
  );
  const shareOf = (node: number): number =>
    shares.reduce((product, along, axis) => product * along[mesh.index(node, axis)], 1);
  return values.reduce(
    (total, value, node) => total + (Math.abs(value) > bound ? shareOf(node) : 0),
    0,
  );
}

/** What a field's series say, beyond the terms that a coarser grid holds too. */
interface Decay {
  /** By how much the last terms fall from the coarser grid to this one. */
  readonly share: number;
  /** The sum of the terms that are left out, in the element where that is greatest. */
  readonly remainder: number;
}

function decayOf(main: Solution, coarser: Solution, shape: Shape): Record<string, Decay> {
  const isAlike = main.nodes.every(
    ({ length }, k) => length / main.points[k] === coarser.nodes[k].length / coarser.points[k],
  );
  const isSpectral = main.expansions.every(({ kind }) => kind !== 'other');
  if (!isAlike || !isSpectral || Math.min(...coarser.points) < FEWEST_TERMS) return {};
  const fields = shape(seriesGrid(main));
  const axes = main.points.map((_, axis) => seriesAlong(main, fields, axis));
  const decay = (name: string): Decay => {
    let [own, theirs, remainder] = [0, 0, 0];
    axes.forEach((along, axis) => {
      const [n, m] = [main.points[axis], coarser.points[axis]];
      for (const series of along[name]) {
        const [last, earlier] = [tailOf(series), tailOf(series, m)];
        const ratio = Math.min(SLOWEST, (last / earlier) ** (2 / (n - m)) || 0);
        [own, theirs] = [Math.max(own, last), Math.max(theirs, earlier)];
        remainder = Math.max(remainder, (2 * last * ratio) / (1 - ratio));
      }
    });
    return { share: own / theirs || 0, remainder };
  };
  return Object.fromEntries(Object.keys(fields).map((name) => [name, decay(name)]));
}

/**
 * The error of `main`, from a field's difference. Richardson's factor for second order is at least
 * half of that for first order, and at most 2.6 times that for fourth. Against a coarser grid a
 * spectral solution does far better, as the decay of its series shows.
 */
function extrapolation(
  { features }: SteadySolver,
  main: Solution,
  other: Solution,
  shape = main.shape,
): (name: string, gap: number) => number {
  const ratios = main.nodes.map(({ length }, k) => length / other.nodes[k].length);
  if (volume(ratios) <= 1) return (_, gap) => gap / (1 - Math.min(Math.max(...ratios), 0.85) ** 2);
  const slow = Math.max(1, 1 / (Math.max(Math.min(...ratios), 1.15) ** 2 - 1));
  // Through a step or a kink the series falls fast at first, and then slowly.
  const isWhole = main.expansions.every(({ ends }) => ends.length === 2);
  const isRough = isWhole && features().some(({ kind }) => kind !== 'smooth');
  const decays = isRough ? {} : decayOf(main, other, shape);
  return (name, gap) => {
    const { share = 1, remainder = 0 } = decays[name] ?? {};
    const fast = share < 1 ? (SAFETY * gap * share) / (1 - share) : Infinity;
    // The remainder is of the field, so it does not bear on an eigenvalue.
    return Math.min(slow * gap, Math.max(fast, main.modes.length > 0 ? 0 : remainder));
  };
}

/** By how much values on a line change when their places are rounded. */
const slipOf = (places: Float64Array, values: Float64Array): number =>
  places.reduce((most, x, i) => {
    const slope = x > places[i - 1] ? (values[i] - values[i - 1]) / (x - places[i - 1]) : 0;
    return Math.max(most, Math.abs(Number.EPSILON * x * slope));
  }, 0);

/** `isExact` if the other solution is so much better that the difference is the error. */
function compareFields(
  solver: SteadySolver,
  main: Solution,
  other: Solution,
  isExact: boolean,
): Omit<Compared, 'solution' | 'estimate'> & Pick<Estimate, 'fields' | 'relative'> {
  const { primary, features } = solver;
  const grid = main.nodes.map((nodes, axis) => {
    // Only the better solution's nodes show what happens between these.
    const more = isExact ? other.nodes[axis].filter((x) => !nodes.includes(x)) : [];
    return placesOn(
      Float64Array.from([...nodes, ...new Set(more)]).sort(),
      main.nodes.length === 1,
    );
  });
  const [ours, theirs] = [main.shape(grid), other.shape(grid)];
  const errorOf = isExact ? (_: string, gap: number) => gap : extrapolation(solver, main, other);
  // The place of a step is rounded, and with it the width of a thin layer.
  const placed = features().reduce(
    (most, { kind, from, spacing }) =>
      kind === 'jump' ? Math.max(most, (Number.EPSILON * Math.abs(from)) / spacing) : most,
    0,
  );
  const all = Object.keys(ours).map((name) => {
    const gaps = difference(ours[name], theirs[name]);
    const [gap, level] = [largest(gaps), Math.max(largest(ours[name]), largest(theirs[name]))];
    const variation = Math.max(variationOf(ours[name]), variationOf(theirs[name]));
    // As much of the difference as rounding can explain does not fall with the series.
    const rounded = Math.min(gap, main.rounding * variation);
    const slip = grid.length === 1 ? slipOf(grid[0], ours[name]) : 0;
    // What an iteration leaves, and the rounding of its weights, can be alike on both grids.
    const unsettled = main.iterative
      ? PEAK * main.iterative.residual * level + main.rounding * variation
      : 0;
    const error =
      Math.max(errorOf(name, gap), rounded, unsettled) + STORED * level + placed * variation + slip;
    // A trace that the data set has the same size on both grids, and noise does not.
    const isTrace =
      level <= 2 * variation &&
      level - Math.min(largest(ours[name]), largest(theirs[name])) < 1e-6 * level;
    return { name, gaps, gap, level, variation, error, isTrace };
  });
  const judged = all.filter(({ name }) => primary.includes(name));
  const greatest = Math.max(...judged.map(({ level }) => level));
  const noise = greatest * Math.min(1e-9, 1e-13 + 10 * Math.max(main.rounding, other.rounding));
  // A field that is constant but for rounding has no variation of its own to be judged by.
  const scaleOf = ({ variation, level, gap, isTrace }: (typeof all)[number]): number => {
    if (variation <= 8 * STORED * level) return level || 1;
    return !isTrace && variation <= Math.min(4 * gap, noise) ? greatest : variation;
  };
  const [worst] = judged.toSorted((a, b) => b.gap / scaleOf(b) - a.gap / scaleOf(a));
  const mesh = new TensorGrid(grid.map((nodes) => ({ nodes, periodic: false })));
  const bound = (thresholdOf(solver) * scaleOf(worst)) / Math.max(1, worst.error / worst.gap);
  return {
    extent: shareAbove(mesh, worst.gaps, bound),
    fields: Object.fromEntries(all.map(({ name, error }) => [name, error])),
    relative: Math.max(...judged.map((own) => own.error / scaleOf(own))),
    difference: worst.gap / scaleOf(worst),
    scales: Object.fromEntries(judged.map((own) => [own.name, scaleOf(own)])),
    at: mesh.coordinates(worst.gaps.findIndex((gap) => Math.abs(gap) === worst.gap)),
  };
}

/** What the eigenvalues are ordered by. */
function rankOf({ near = 0 }: SteadySolver, value: Complex): number {
  if (typeof near === 'number') return distanceFrom(near, value);
  return near === 'lowest' ? value.re : -value.re;
}

/** Pairs each eigenvalue with the nearest one of the other grid that is still free. */
export function eigenvalueGaps(solver: SteadySolver, main: Solution, other: Solution): number[] {
  const [ours, theirs] = [main.modes.slice(0, solver.count), other.modes];
  const pairs = ours.flatMap(({ eigenvalue: a }, i) =>
    theirs.map(({ eigenvalue: b }, j) => ({ i, j, gap: Math.hypot(a.re - b.re, a.im - b.im) })),
  );
  const gaps = new Map<number, number>();
  const taken = new Set<number>();
  for (const { i, j, gap } of pairs.sort((a, b) => a.gap - b.gap)) {
    if (gaps.has(i) || taken.has(j)) continue;
    gaps.set(i, gap);
    taken.add(j);
  }
  return ours.map(({ eigenvalue }, i) => {
    // A mode that this grid has missed shows as a gap between those of equal rank.
    const missed = theirs[i]
      ? rankOf(solver, eigenvalue) - rankOf(solver, theirs[i].eigenvalue)
      : 0;
    return Math.max(gaps.get(i) ?? modulus(eigenvalue), missed);
  });
}

/** Against a coarser grid, an eigenvalue's error falls at least as its mode's series does. */
function eigenvalueErrors(
  solver: SteadySolver,
  main: Solution,
  other: Solution,
  gaps: readonly number[],
): number[] {
  const { primary } = solver;
  const isFiner = volume(main.points) > volume(other.points);
  return relativeGaps(main, gaps).map((relative, k) => {
    const { eigenvalue, real } = main.modes[k];
    const floor = STORED * modulus(eigenvalue);
    const rounded =
      ROUNDING_SPREAD * main.rounding * Math.max(modulus(eigenvalue), main.eigenvalueScale!);
    if (!isFiner || relative > SAME_MODE || gaps[k] <= rounded) return gaps[k] + floor;
    const shape: Shape = (grid) => {
      const fields = real(grid);
      return Object.fromEntries(primary.map((name) => [name, fields[name]]));
    };
    const errorOf = extrapolation(solver, main, other, shape);
    const error = Math.max(...primary.map((name) => errorOf(name, gaps[k])));
    return Math.max(Math.min(error, gaps[k]), rounded) + floor;
  });
}

/** Each gap as a fraction of its eigenvalue. One near zero is judged by the spectrum's scale. */
export const relativeGaps = (solution: Solution, gaps: readonly number[]): number[] =>
  gaps.map(
    (gap, k) =>
      gap / Math.max(modulus(solution.modes[k].eigenvalue), 1e-3 * solution.eigenvalueScale!),
  );

export function compare(
  solver: SteadySolver,
  solution: Solution,
  other: Solution,
  isExact = false,
): Compared {
  const gaps = eigenvalueGaps(solver, solution, other);
  const eigenvalues = eigenvalueErrors(solver, solution, other, gaps);
  const worst = (all: readonly number[]): number => Math.max(...relativeGaps(solution, all));
  const { fields, relative, ...rest } =
    solver.count > 0
      ? { fields: {}, relative: worst(eigenvalues), difference: worst(gaps) }
      : compareFields(solver, solution, other, isExact);
  const converged = relative <= thresholdOf(solver);
  const estimate = { points: other.points, relative, converged, fields, eigenvalues };
  return { ...rest, solution, estimate };
}

/** The same with each error taken so many times larger. */
export function widened(solver: SteadySolver, judged: Compared, margin: number): Compared {
  const { points, fields, eigenvalues } = judged.estimate;
  const relative = margin * judged.estimate.relative;
  const estimate = {
    ...{ points, relative, converged: relative <= thresholdOf(solver) },
    fields: Object.fromEntries(Object.entries(fields).map(([name, own]) => [name, margin * own])),
    eigenvalues: eigenvalues.map((own) => margin * own),
  };
  return { ...judged, estimate };
}

/** A grid that misses part of the data may be wholly wrong, however well another agrees with it. */
export function distrusted(judged: Compared): Compared {
  const { estimate } = judged;
  const relative = Math.max(1, estimate.relative);
  return { ...judged, misses: true, estimate: { ...estimate, relative, converged: false } };
}
