/** What the check of a run with noise can tell. Another grid has other noise, so the second solution keeps the grid. */
import { TensorGrid } from '../discrete/grid.js';
import type { DiscreteSystem } from '../discrete/system.js';
import { NO_ORDERS, raise } from '../language/expression.js';
import type { Axis } from '../model/grid.js';
import type { Evolution } from '../model/model.js';
import { fieldsIn, type History, sharesIn } from './history.js';
import { following, type SecondRun } from './second-run.js';

export interface NoiseEstimate {
  readonly seed: number;
  /** The time over which the noise keeps its values. */
  readonly interval: number;
  /** The share of the noisy fields' variance that is in the grid's shortest waves, and so would change with it. */
  readonly gridShare: number;
}

/** The error that a path may have unless an accuracy is named. The mean of a few thousand paths is no surer. */
export const NOISY_ACCURACY = 0.02;

/** The same Wiener processes, sampled half as often. The error is of first order, so it is the difference. */
export const withPairedNoise = (
  model: Evolution,
  axes: readonly Axis[],
  interval: number,
): SecondRun => ({
  model: { ...model, stop: following(model), noise: { ...model.noise!, paired: interval } },
  ...{ axes, factor: () => 1, cost: 1 },
});

/** A pressure follows the noise itself, so it has no value at one time. */
export const isWhite = ({ problem }: DiscreteSystem, state: number): boolean =>
  problem.noise !== undefined && problem.states[state].role === 'pressure';

/** A fourth difference, whose square has the mean 1 on white noise of variance 1. */
const RIPPLE = [1, -4, 6, -4, 1].map((weight) => weight / Math.sqrt(70));

function gridShareOf(values: Float64Array, shares: Float64Array, mesh: TensorGrid): number {
  const meanOf = (at: (point: number) => number): number =>
    shares.reduce((total, share, point) => total + (share * at(point) || 0), 0);
  const mean = meanOf((point) => values[point]);
  const ripples = mesh.lines.map((_, axis) => {
    const offsets = RIPPLE.map((_, k) => raise(NO_ORDERS, axis, k - 2));
    return meanOf(
      (point) =>
        RIPPLE.reduce(
          (total, weight, k) => total + weight * values[mesh.shifted(point, offsets[k])],
          0,
        ) ** 2,
    );
  });
  return Math.min(1, Math.max(...ripples) / meanOf((point) => (values[point] - mean) ** 2) || 0);
}

export function noiseEstimate({ system, snapshots }: History): NoiseEstimate {
  const { axes, seed } = system.problem;
  const [shares, mesh] = [sharesIn(system), new TensorGrid(axes)];
  const own = fieldsIn(system)
    .filter(({ state }) => !isWhite(system, state))
    .map(({ state }) => gridShareOf(snapshots.at(-1)!.states[state], shares, mesh));
  return { seed, interval: system.noiseInterval!, gridShare: Math.max(...own) };
}
