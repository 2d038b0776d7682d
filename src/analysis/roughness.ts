/** Where a solution is too rough for its grid. */
import { TensorGrid, wrap } from '../discrete/grid.js';
import { isBanded } from '../discrete/operator.js';
import type { Axis } from '../model/grid.js';
import { isDiffusive } from '../model/orders.js';
import { spanOf } from '../solve/time/span.js';
import { lagrangeValues } from '../weights/lagrange.js';
import { EARLY, fieldsIn, type History, type Standard } from './history.js';

/** For each node of an axis: how far it lies off the cubic through its neighbours, and the power of the spacing that this goes with. */
export interface Roughness {
  /** At worst, as a share of the variation. On a smooth field it is h⁴u⁗/6. */
  readonly misses: Float64Array;
  /** 4 where the field is smooth, 1 at a kink, and 0 in a layer that is thinner than the cells. */
  readonly orders: Float64Array;
}

/** −δ²/4 passes the shortest wave whole. After so many, a wave of four nodes has a sixteenth left. */
const SHARPENINGS = 4;

/** The short waves of values along a periodic axis. */
function shortWaves(values: Float64Array, count: number, stride: number): Float64Array {
  let u = values;
  for (let pass = 0; pass < SHARPENINGS; pass++) {
    const own = new Float64Array(u.length);
    for (let node = 0; node < count; node++) {
      const [before, after] = [-1, 1].map((step) => (wrap(node + step, count) - node) * stride);
      for (let slab = node * stride; slab < u.length; slab += stride * count)
        for (let p = slab; p < slab + stride; p++)
          own[p] = (2 * u[p] - u[p + before] - u[p + after]) / 4;
    }
    u = own;
  }
  return u;
}

/** The neighbours are `reach` and twice that many nodes away. */
function missesAlong(
  history: History,
  axis: number,
  reach: number,
  { scales, singularities }: Standard,
): Float64Array {
  const { system, snapshots } = history;
  const { axes, timing } = system.problem;
  const [{ nodes, periodic }, { extents, strides }] = [axes[axis], new TensorGrid(axes)];
  const [count, stride, margin] = [extents[axis], strides[axis], periodic ? 0 : 2 * reach];
  // Beside a spline, a Fourier series errs only in its short waves, and must not hide the spline's roughness.
  const isSpectral = periodic && !isBanded(axes[axis]) && axes.some(isBanded);
  const arrays = fieldsIn(system).flatMap(({ name, state }, k) => {
    // Diffusion forgets most of what was rough early on.
    const forgets = isDiffusive(system.problem, name);
    return snapshots.map(({ time, states, isReported }) => {
      const age =
        forgets && !isReported ? Math.min(1, (time - timing.start) / (EARLY * spanOf(timing))) : 1;
      const u = isSpectral ? shortWaves(states[state], count, stride) : states[state];
      return { u, weight: age ** 2 / scales[k].variation };
    });
  });
  const misses = new Float64Array(count);
  for (let node = margin; node < count - margin; node++) {
    const near = [-2, -1, 1, 2].map((offset) => node + reach * offset);
    const [wa, wb, wc, wd] = lagrangeValues(
      Float64Array.from(near, (j) => (periodic ? j - node : nodes[j] - nodes[node])),
      0,
    );
    const [a, b, c, d] = near.map((j) => (wrap(j, count) - node) * stride);
    for (const { u, weight } of arrays) {
      for (let slab = node * stride; slab < u.length; slab += stride * count) {
        for (let p = slab; p < slab + stride; p++) {
          const miss =
            weight * Math.abs(wa * u[p + a] + wb * u[p + b] + wc * u[p + c] + wd * u[p + d] - u[p]);
          if (miss > misses[node] && !singularities?.mask[p]) misses[node] = miss;
        }
      }
    }
  }
  // A node stands for the cells that it was measured over.
  return misses.map((_, node) =>
    Math.max(...misses.subarray(Math.max(0, node - 2 * reach), node + 2 * reach + 1)),
  );
}

export const roughnessOf = (history: History, standard: Standard): Roughness[] =>
  history.system.problem.axes.map((_, axis) => {
    const [misses, wider] = [1, 2].map((reach) => missesAlong(history, axis, reach, standard));
    return {
      misses,
      orders: misses.map((miss, node) => Math.min(Math.log2(wider[node] / miss), 4) || 0),
    };
  });

/** That of a grid on which nothing has been solved. */
export const noRoughness = (axes: readonly Axis[]): Roughness[] =>
  axes.map(({ nodes }) => ({ misses: nodes.map(() => 0), orders: nodes.map(() => 4) }));

export const peakOf = (roughness: readonly Roughness[]): number =>
  Math.max(...roughness.map(({ misses }) => misses.reduce((a, b) => Math.max(a, b))));

/** The order where the roughness is greatest. */
export function orderAtPeak(roughness: readonly Roughness[]): number {
  const peak = peakOf(roughness);
  const { misses, orders } = roughness.find((own) => own.misses.includes(peak))!;
  return peak > 0 ? orders[misses.indexOf(peak)] : 4;
}
