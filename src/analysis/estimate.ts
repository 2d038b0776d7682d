/** The error of a run in time, from its difference to a second solution. */
import { TensorGrid } from '../discrete/grid.js';
import { stateSampler } from '../discrete/system.js';
import { linearForm } from '../language/derivative.js';
import { throughIntegrals } from '../language/integrals.js';
import { joinParts } from '../language/parts.js';
import { parameterValues } from '../model/constants.js';
import type { Evolution } from '../model/model.js';
import { oriented } from '../model/timing.js';
import type { Estimate } from '../solve/steady/result.js';
import { fieldsIn, type History, sharesIn, type Standard } from './history.js';
import type { NoiseEstimate } from './noise.js';
import { isRandom } from './second-run.js';
import { transferBetween } from './transfer.js';

/** For a run in time, `fields` has the estimated largest error of each field and output, at the reported times. */
export interface RunEstimate extends Estimate {
  /** `mean` if the solution has jumps: `relative` is then of the mean error, since the largest cannot fall. */
  readonly norm: 'max' | 'mean';
  /** A place where the solution is singular. The nodes round all such places are left out. */
  readonly singularAt?: readonly number[];
  /** In chaos, the time from which the values at a point are lost. */
  readonly lostAt?: number;
  /** With `lostAt`: the part of the fields that is too fine for the grid, as a share of their variation. */
  readonly resolution?: number;
  /** After a stop by an inequality, the estimated error of its time. */
  readonly stopTime?: number;
  /** With noise, `relative` is the mean error of this one path on this grid, from the length of the noise's intervals. */
  readonly noise?: NoiseEstimate;
}

export interface Comparison {
  readonly estimate: RunEstimate;
  /** Where the largest error is, and in which field. */
  readonly worst: { readonly field: string; readonly at: readonly number[] };
  /** If the two solutions part altogether though the grid resolves them: when, and whether that comes exponentially. */
  readonly parting?: {
    readonly lostAt: number;
    readonly resolution: number;
    readonly isSudden: boolean;
  };
}

/** A difference of this share of the variation means that the pointwise answer is lost. */
const LOST = 0.1;
/** Between half that time and then, a drift of phase grows fourfold at most. */
const SUDDEN = 8;
/** A field counts as resolved up to so many times the accuracy. */
const RESOLVED = 10;
/** No result is nearer than so many roundings. */
const ROUNDINGS = 2;

interface Gap {
  readonly max: number;
  readonly mean: number;
  readonly point: number;
}

/** Nodes without a value, as an output may have, are left out. */
function gapBetween(
  a: Float64Array,
  b: Float64Array,
  shares: Float64Array,
  mask?: Uint8Array,
): Gap {
  let [max, mean, worst] = [0, 0, 0];
  for (let point = 0; point < a.length; point++) {
    const gap = Math.abs(a[point] - b[point]);
    if (mask?.[point] || !(gap < Infinity)) continue;
    mean += shares[point] * gap;
    if (gap > max) [max, worst] = [gap, point];
  }
  return { max, mean, point: worst };
}

const isLinear = ({ states }: Evolution): boolean =>
  states.every(({ expanded }) => linearForm(throughIntegrals(expanded), () => true));

function outputsOf({ system, last: { time, states } }: History): Float64Array[] {
  const sampler = stateSampler(system, states, {
    time,
    parameters: parameterValues(system.problem.parameters),
  });
  return system.problem.outputs
    .map(({ value }) => sampler.values(value))
    .map((values) => system.region?.masked(values) ?? values);
}

/** The time at which a share that grows between snapshots first reaches `LOST`, and its growth since half that time. */
function partingOf(
  times: readonly number[],
  shares: readonly number[],
): { time: number; growth: number } | undefined {
  const k = shares.findIndex((share) => share > LOST);
  if (k < 1) return undefined;
  const logarithms = shares.map((share) => Math.log(Math.max(share, 1e-16)));
  const time =
    times[k - 1] +
    ((times[k] - times[k - 1]) * (Math.log(LOST) - logarithms[k - 1])) /
      (logarithms[k] - logarithms[k - 1]);
  const half = (times[0] + time) / 2;
  const j = times.findLastIndex((own) => own <= half);
  const atHalf =
    logarithms[j] +
    ((logarithms[j + 1] - logarithms[j]) * (half - times[j])) / (times[j + 1] - times[j]);
  // From the start alone, nothing is known of the way that it grew.
  return { time, growth: j > 0 ? LOST / Math.exp(atHalf) : 1 };
}

/** `second` has a snapshot at each time of `first`. The error is `factor` times their difference. */
export function compareRuns(
  first: History,
  second: History,
  factor: number,
  standard: Standard,
): Comparison {
  const { accuracy, norm, scales, singularities } = standard;
  const [{ problem }, fields] = [first.system, fieldsIn(first.system)];
  const [ours, theirs] = [problem.axes, second.system.problem.axes];
  // At the finer grid's nodes, what lies between the coarser one's counts too.
  const isFiner = theirs.some(({ nodes }, k) => nodes.length > ours[k].nodes.length);
  const { system } = isFiner && !singularities ? second : first;
  const [fromFirst, fromSecond, shares] = [
    transferBetween(first.system, system),
    transferBetween(second.system, system),
    sharesIn(system),
  ];
  const gapOf = (a: Float64Array, b: Float64Array): Gap =>
    gapBetween(fromFirst(a), fromSecond(b), shares, singularities?.mask);
  const gapsAt = (k: number): Gap[] =>
    fields.map(({ state }) =>
      gapOf(first.snapshots[k].states[state], second.snapshots[k].states[state]),
    );

  const reported = first.snapshots.flatMap(({ isReported }, k) => (isReported ? [gapsAt(k)] : []));
  const errors = fields.map((_, k) => {
    const gaps = reported.map((own) => own[k]);
    const worst = gaps.reduce((a, b) => (b.max > a.max ? b : a));
    const rounding = ROUNDINGS * first.epsilon * scales[k].size;
    const judged = Math.max(factor * Math.max(...gaps.map((gap) => gap[norm])), rounding);
    return {
      point: worst.point,
      max: Math.max(factor * worst.max, rounding),
      relative: judged / scales[k].variation,
    };
  });
  const relative = Math.max(...errors.map((error) => error.relative));
  const worst = errors.findIndex((error) => error.relative === relative);
  const [outputs, others] = [first, second].map(outputsOf);
  const estimate: RunEstimate = {
    points: theirs.map(({ nodes }) => nodes.length),
    ...{ relative, converged: relative <= accuracy, norm, eigenvalues: [] },
    fields: joinParts(
      Object.fromEntries([
        ...fields.map(({ name }, k) => [name, errors[k].max]),
        ...problem.outputs.map(({ name }, k) => [name, factor * gapOf(outputs[k], others[k]).max]),
      ]),
      Math.hypot,
    ),
    singularAt: singularities?.at,
  };
  const comparison = {
    estimate,
    worst: {
      field: fields[worst].name,
      at: new TensorGrid(system.problem.axes).coordinates(errors[worst].point),
    },
  };
  if (estimate.converged || isLinear(problem)) return comparison;

  const relativeOf = (gaps: readonly Gap[]): number =>
    Math.max(...gaps.map((gap, k) => gap[norm] / scales[k].variation));
  const times = first.snapshots.map(({ time }) => time);
  const parting = partingOf(
    times,
    times.map((_, k) => (k === 0 ? 0 : relativeOf(gapsAt(k)))),
  );
  if (!parting) return comparison;
  const isNoisy = isRandom(problem);
  // What the coarser grid cannot hold of the finer solution, from the parting on. No grid holds a random start.
  const [fine, coarse] = isFiner ? [second, first] : [first, second];
  const [down, up, weights] = [
    transferBetween(fine.system, coarse.system),
    transferBetween(coarse.system, fine.system),
    sharesIn(fine.system),
  ];
  const losses = fine.snapshots
    .filter(({ time }, k, all) => (isNoisy ? k === all.length - 1 : time >= parting.time))
    .map(({ states }) =>
      relativeOf(
        fields.map(({ state }) => gapBetween(states[state], up(down(states[state])), weights)),
      ),
    );
  // After a random start a parting is certain, so the loss need not be overstated to guard against a false one.
  const refinement = Math.max(...ours.map(({ nodes }, k) => nodes.length / theirs[k].nodes.length));
  const resolution = (isNoisy ? refinement ** -4 : factor) * Math.max(...losses);
  const isSudden = parting.growth > SUDDEN || isNoisy;
  if (resolution > RESOLVED * accuracy && !isNoisy) return comparison;
  return {
    ...comparison,
    parting: { lostAt: oriented(problem.timing, parting.time), resolution, isSudden },
  };
}
