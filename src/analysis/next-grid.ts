/** A better grid for a problem in time, from where its last solution was rough. */
import { type Feature, unresolved } from '../discrete/features.js';
import { TensorGrid, volume, wrap } from '../discrete/grid.js';
import { isBanded } from '../discrete/operator.js';
import type { Axis, GridPlan } from '../model/grid.js';
import type { Evolution } from '../model/model.js';
import { fieldOrder, isDiffusive } from '../model/orders.js';
import { spanOf } from '../solve/time/span.js';
import { lagrangeValues } from '../weights/lagrange.js';
import { spacing } from '../weights/nodes.js';
import type { Standard } from './estimate.js';
import { type Demand, gradedNodes } from './grading.js';
import { EARLY, fieldsIn, type History } from './history.js';

/** A node that is this far off its neighbours, as a share of the variation, lies in a layer of unknown width. */
export const UNRESOLVED = 0.02;
/** The spacing shrinks by this factor at most, and as if the error had this order at least. */
const [DIVE, LOWEST_ORDER] = [16, 1.5];
/** The most points along an axis, and in all. */
const MOST = { even: 2 ** 15 + 1, graded: 2049, dense: 385, inAll: 2 ** 21 };
/** By the number of axes: the factor by which the points along one may grow at a time. */
const GROWTH = [4, 2.2, 2];
/** Grading may add so many points besides, since a thin layer takes about so many. */
const FOR_LAYERS = [300, 80, 24];
/** The share by which a cell is at first wider than its neighbour, away from a layer. */
export const WIDENING = [0.1, 0.18, 0.25];

/** For each node of an axis: how far it lies off the cubic through its neighbours, and the power of the spacing that this goes with. */
export interface Roughness {
  /** At worst, as a share of the variation. On a smooth field it is h⁴u⁗/6. */
  readonly misses: Float64Array;
  /** 4 where the field is smooth, 1 at a kink, and 0 in a layer that is thinner than the cells. */
  readonly orders: Float64Array;
}

/** The neighbours are `reach` and twice that many nodes away. */
function missesAlong(history: History, axis: number, reach: number, { scales, singularities }: Standard): Float64Array {
  const { system, snapshots } = history;
  const { axes, timing } = system.problem;
  const [{ nodes, periodic }, { extents, strides }] = [axes[axis], new TensorGrid(axes)];
  const [count, stride, margin] = [extents[axis], strides[axis], periodic ? 0 : 2 * reach];
  const arrays = fieldsIn(system).flatMap(({ name, state }, k) => {
    // Diffusion forgets most of what was rough early on.
    const forgets = isDiffusive(system.problem, name);
    return snapshots.map(({ time, states, isReported }) => {
      const age = forgets && !isReported ? Math.min(1, (time - timing.start) / (EARLY * spanOf(timing))) : 1;
      return { u: states[state], weight: age ** 2 / scales[k].variation };
    });
  });
  const misses = new Float64Array(count);
  for (let node = margin; node < count - margin; node++) {
    const near = [-2, -1, 1, 2].map((offset) => node + reach * offset);
    const [wa, wb, wc, wd] = lagrangeValues(Float64Array.from(near, (j) => (periodic ? j - node : nodes[j] - nodes[node])), 0);
    const [a, b, c, d] = near.map((j) => (wrap(j, count) - node) * stride);
    for (const { u, weight } of arrays) {
      for (let slab = node * stride; slab < u.length; slab += stride * count) {
        for (let p = slab; p < slab + stride; p++) {
          const miss = weight * Math.abs(wa * u[p + a] + wb * u[p + b] + wc * u[p + c] + wd * u[p + d] - u[p]);
          if (miss > misses[node] && !singularities?.mask[p]) misses[node] = miss;
        }
      }
    }
  }
  // A node stands for the cells that it was measured over.
  return misses.map((_, node) => Math.max(...misses.subarray(Math.max(0, node - 2 * reach), node + 2 * reach + 1)));
}

export const roughnessOf = (history: History, standard: Standard): Roughness[] =>
  history.system.problem.axes.map((_, axis) => {
    const [misses, wider] = [1, 2].map((reach) => missesAlong(history, axis, reach, standard));
    return { misses, orders: misses.map((miss, node) => Math.min(Math.log2(wider[node] / miss), 4) || 0) };
  });

/** That of a grid on which nothing has been solved. */
export const noRoughness = (axes: readonly Axis[]): Roughness[] =>
  axes.map(({ nodes }) => ({ misses: nodes.map(() => 0), orders: nodes.map(() => 4) }));

export interface Aim {
  readonly roughness: readonly Roughness[];
  /** The share of the present error that is to be left. */
  readonly share: number;
  readonly features: readonly Feature[];
  /** As `WIDENING`. */
  readonly widening: number;
  /** Whether the roughness has misled before, so that every cell must shrink. */
  readonly isEverywhere: boolean;
  /** Whether the solution has jumps, whose mean error falls only as the spacing does. */
  readonly hasJumps: boolean;
}

export const peakOf = (roughness: readonly Roughness[]): number => Math.max(...roughness.map(({ misses }) => misses.reduce((a, b) => Math.max(a, b))));

/** The spacing that would bring each cell's roughness to `level`. */
function demandsAlong(
  { nodes, to, periodic }: Axis,
  { misses, orders }: Roughness, level: number,
  slack: number,
): Demand[] {
  return Array.from(nodes.subarray(0, nodes.length - (periodic ? 0 : 1)), (from, cell) => {
    const [end, node] = [nodes[cell + 1] ?? to, misses[cell + 1] > misses[cell] ? cell + 1 : cell];
    const order = misses[node] > level ? Math.max(orders[node], LOWEST_ORDER) : 4;
    const factor = Math.min(misses[node] > 0 ? (level / misses[node]) ** (1 / order) : Infinity, slack);
    return { from, to: end, spacing: (end - from) * Math.max(factor, 1 / DIVE) };
  });
}

function isGradable(model: Evolution, axis: number): boolean {
  const { grids, fields, states, timing } = model;
  const orders = fields.map((name) => fieldOrder(model, name, axis));
  return (
    grids.freedom[axis] === 'nodes' &&
    orders.every((order) => order <= 2) &&
    timing.boundary === 'stage' &&
    !states.some(({ massMatrix }) => massMatrix)
  );
}

/** `room`, from 0 to 1, holds the growth back. */
function planAlong(
  model: Evolution,
  axes: readonly Axis[],
  k: number,
  aim: Aim,
  room: number,
): GridPlan[number] {
  const [axis, first, peak] = [axes[k], model.grids.axes[k], peakOf(aim.roughness)];
  const { nodes, from, to, periodic, isGraded, basis } = axis;
  const [count, ends, length] = [nodes.length, periodic ? 0 : 1, to - from];
  if (!['count', 'nodes'].includes(model.grids.freedom[k])) return count;
  const features = aim.features.filter((feature) => feature.axis === k);
  const growth = GROWTH[axes.length - 1] ** room;
  const forData = Math.max(
    0,
    ...unresolved(features, axes).map((feature) => length / feature.spacing),
  );
  const even = (cells: number, most: number): number => {
    if (cells <= count - ends) return count;
    const limit = Math.max(growth * (count - ends), forData * room ** 4);
    return Math.max(
      count,
      Math.min(4 * Math.ceil(Math.min(cells, limit) / 4) + ends, most - 1 + ends) |
        Number(basis.oddPoints ?? 0),
    );
  };
  const isRough = aim.isEverywhere || peakOf([aim.roughness[k]]) > aim.share * peak;
  if (!isGraded && !isBanded(axis))
    return even(Math.max(isRough ? 1.5 * count : 0, forData), MOST.dense);
  if (aim.hasJumps) return even(Math.max(isRough ? count / aim.share : 0, forData), MOST.even);

  const level = Math.max(aim.share, 1e-3) * peak;
  const mayWiden = (peak > UNRESOLVED || peak === 0) && (isGraded || axes.length > 1);
  const slack = aim.isEverywhere ? 0.6 : mayWiden ? 2 : 1;
  const demands = [
    ...demandsAlong(axis, aim.roughness[k], level, slack),
    ...features.map((feature) => ({
      ...feature,
      spacing: feature.spacing * (unresolved([feature], axes).length > 0 ? 0.6 : 1.5),
    })),
  ];
  const cells =
    length / demands.reduce((least, demand) => Math.min(least, demand.spacing), Infinity) - 1e-6;
  if (!isGradable(model, k) || (!isGraded && cells <= count - ends)) return even(cells, MOST.even);

  const graded = gradedNodes(axis, demands, {
    growth: aim.widening,
    widest: (axes.length > 1 ? 2 : 1) * spacing(first),
    mostPoints: Math.min(
      Math.ceil(growth * count + room * FOR_LAYERS[axes.length - 1]),
      MOST.graded,
    ),
  });
  // Even nodes have the longer steps, and keep a wave's shape better.
  const worthwhile = model.fields.some((name) => isDiffusive(model, name)) ? 2 : 4;
  return isGraded || cells > worthwhile * graded.length ? graded : even(cells, MOST.even);
}

export const countsOf = (plan: GridPlan): number[] =>
  plan.map((own) => (typeof own === 'number' ? own : own.length));

/** The boldest plan that `isAffordable` allows. Nothing if that would not change the grid. */
export function nextGrid(
  model: Evolution,
  axes: readonly Axis[],
  aim: Aim,
  isAffordable: (plan: GridPlan) => boolean,
): GridPlan | undefined {
  for (const room of [1, 0.7, 0.4]) {
    const plan = axes.map((_, k) => planAlong(model, axes, k, aim, room));
    const isNew = plan.some((own, k) => own !== axes[k].nodes.length);
    if (isNew && volume(countsOf(plan)) <= MOST.inAll && isAffordable(plan)) return plan;
  }
  return undefined;
}
