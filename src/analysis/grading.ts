/** Nodes that crowd where they are wanted, by a smooth map, so that cells keep their fourth order. */
import type { Interval } from '../model/domain.js';
import { countingNodes } from '../weights/nodes.js';

/** The spacing that is wanted over a stretch of an axis. */
export interface Demand extends Interval {
  readonly spacing: number;
}

export interface Grading {
  /** The share by which a cell may be wider than its neighbour. */
  readonly growth: number;
  readonly widest: number;
  /** All spacings widen together until the nodes are no more than this. */
  readonly mostPoints: number;
}

/** Nodes keep five digits of their distance. */
const FINEST = 1e-11;
/** So many passes of (1, 2, 1)/4 spread a corner of the map over about three nodes on each side. */
const SMOOTHINGS = 18;
const STEPS_IN_A_CELL = 4;

/** Places at which the wanted spacing may change, its value at each, and its bound between each and the next. */
function envelope(
  { from, to }: Interval,
  demands: readonly Demand[],
  { growth, widest }: Grading,
): Record<'places' | 'at' | 'between', Float64Array> {
  const inside = (x: number): number => Math.min(Math.max(x, from), to);
  const finest = FINEST * Math.max(Math.abs(from), Math.abs(to));
  const places = Float64Array.from(
    new Set([from, to, ...demands.flatMap((own) => [inside(own.from), inside(own.to)])]),
  ).sort();
  const index = new Map(Array.from(places, (x, k) => [x, k]));
  const [at, between] = [places.map(() => widest), places.map(() => widest)];
  for (const demand of demands) {
    const [first, last] = [demand.from, demand.to].map((x) => index.get(inside(x))!);
    const spacing = Math.max(demand.spacing, finest);
    for (let k = first; k <= last; k++) {
      at[k] = Math.min(at[k], spacing);
      if (k < last) between[k] = Math.min(between[k], spacing);
    }
  }
  const rise = (k: number): number => growth * (places[k + 1] - places[k]);
  for (let k = 1; k < at.length; k++) at[k] = Math.min(at[k], at[k - 1] + rise(k - 1));
  for (let k = at.length - 2; k >= 0; k--) at[k] = Math.min(at[k], at[k + 1] + rise(k));
  return { places, at, between };
}

/** Places along the axis, each with the number of cells before it. Nothing if those are too many. */
function march(
  axis: Interval,
  demands: readonly Demand[],
  grading: Grading,
): [x: number, cells: number][] | undefined {
  const { places, at, between } = envelope(axis, demands, grading);
  const path: [number, number][] = [[axis.from, 0]];
  for (let k = 0, cells = 0; k + 1 < places.length; k++) {
    const spacingAt = (x: number): number =>
      Math.min(
        between[k],
        at[k] + grading.growth * (x - places[k]),
        at[k + 1] + grading.growth * (places[k + 1] - x),
      );
    for (let x = places[k]; x < places[k + 1];) {
      const next = Math.min(x + spacingAt(x) / STEPS_IN_A_CELL, places[k + 1]);
      cells += (next - x) / spacingAt((x + next) / 2);
      if (cells > grading.mostPoints - 1) return undefined;
      path.push([(x = next), cells]);
    }
  }
  return path;
}

/** Their count is odd, so that every other node makes a grid too. */
export function gradedNodes(
  axis: Interval,
  demands: readonly Demand[],
  grading: Grading,
): Float64Array {
  const path = march(axis, demands, grading);
  if (!path) {
    const wider = demands.map((own) => ({ ...own, spacing: 1.3 * own.spacing }));
    return gradedNodes(axis, wider, { ...grading, widest: 1.3 * grading.widest });
  }
  const total = path.at(-1)![1];
  const count = 2 * Math.ceil(total / 2) + 1;
  let k = 0;
  let nodes = countingNodes(count).map((node) => {
    const cells = (node * total) / (count - 1);
    while (k + 2 < path.length && path[k + 1][1] < cells) k++;
    const [[x, before], [next, after]] = [path[k], path[k + 1]];
    return node === count - 1 ? axis.to : x + ((next - x) * (cells - before)) / (after - before);
  });
  for (let pass = 0; pass < SMOOTHINGS; pass++) {
    const old = nodes;
    nodes = old.map((x, j) =>
      j === 0 || j === count - 1 ? x : x + (old[j - 1] - x + (old[j + 1] - x)) / 4,
    );
  }
  return nodes;
}
