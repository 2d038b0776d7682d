/** Differences between solutions, and the errors and orders that follow from them. */

import type { DiscreteSystem } from '../discrete/system.js';
import { modulus } from '../linalg/complex.js';
import type { Fields, SteadyResult } from '../solve/steady/result.js';
import { transferBetween } from './transfer.js';

/** A number for each field or, in an eigenvalue problem, for each eigenvalue. */
export type Measures = Record<string, number>;

/** The result on one grid. */
export interface Level {
  readonly summary: Partial<Pick<SteadyResult, 'errors' | 'eigenvalues'>>;
  readonly fields: Fields;
  /** That of a problem in time. */
  readonly system?: DiscreteSystem;
}

export interface Rung {
  readonly points: readonly number[];
  /** The intervals along an axis, as the geometric mean over the axes. */
  readonly density: number;
}

const largestFinite = (values: Float64Array): number =>
  values.reduce(
    (most, value) => (Number.isFinite(value) ? Math.max(most, Math.abs(value)) : most),
    0,
  );

const eigenvalueName = (k: number): string => `eigenvalue ${k + 1}`;

export function sizesOf({ summary: { eigenvalues }, fields }: Level): Measures {
  const moduli = eigenvalues?.map(modulus);
  // A rigid motion's eigenvalue is nothing but rounding, so it is measured against the others.
  return Object.fromEntries(
    moduli?.map((size, k) => [eigenvalueName(k), Math.max(size, 1e-3 * moduli.at(-1)!)]) ??
      Object.entries(fields).map(([name, values]) => [name, largestFinite(values)]),
  );
}

/** The largest difference, at the nodes of the first. */
export function distance(coarse: Level, fine: Level): Measures {
  const [ours, theirs] = [coarse, fine].map(({ summary }) => summary.eigenvalues);
  if (ours && theirs) {
    const shared = ours.slice(0, theirs.length);
    return Object.fromEntries(
      shared.map(({ re, im }, k) => [
        eigenvalueName(k),
        Math.hypot(re - theirs[k].re, im - theirs[k].im),
      ]),
    );
  }
  const toCoarse = fine.system && coarse.system && transferBetween(fine.system, coarse.system);
  return Object.fromEntries(
    Object.entries(coarse.fields).map(([name, values]) => {
      const other = toCoarse?.(fine.fields[name]) ?? fine.fields[name];
      return [name, largestFinite(values.map((value, k) => value - other[k]))];
    }),
  );
}

export interface Entry {
  readonly error?: number;
  readonly order?: number;
}

const orderOf = (before: number, after: number, refinement: number): number | undefined =>
  before > 0 && after > 0 ? Math.log(before / after) / Math.log(refinement) : undefined;

const fromErrors = (errors: readonly number[], densities: readonly number[]): Entry[] =>
  errors.map((error, k) => ({
    error,
    order: orderOf(errors[k - 1], error, densities[k] / densities[k - 1]),
  }));

/** Differences that shrink by less than this are not summed as a series. */
const CONVERGING = 1.2;

/**
 * Richardson's estimate. `gaps[k]` lies between levels k and k + 1. If they go on shrinking by the
 * last factor, a level's error is the sum of all the gaps after it.
 */
function fromGaps(gaps: readonly number[], densities: readonly number[]): Entry[] {
  const last = gaps.at(-1)!;
  const factor = gaps.at(-2)! / last;
  const tail = factor > CONVERGING ? last / (factor - 1) : last;
  return densities.map((density, k) => ({
    error:
      k === gaps.length
        ? tail
        : gaps.slice(k).reduce((a, b) => a + b, factor > CONVERGING ? tail : 0),
    order: orderOf(gaps[k - 2], gaps[k - 1], Math.sqrt(density / densities[k - 2])),
  }));
}

export interface Study {
  readonly against: 'exact' | 'richardson';
  /** For each field or eigenvalue, an entry for each level. */
  readonly entries: Readonly<Record<string, readonly Entry[]>>;
}

export function judge(runs: readonly Level[], ladder: readonly Rung[]): Study {
  const densities = runs.map((_, k) => ladder[k].density);
  const { errors, eigenvalues } = runs[0].summary;
  const study = (
    against: Study['against'],
    names: string[],
    of: (name: string) => Entry[],
  ): Study => ({
    against,
    entries: Object.fromEntries(names.map((name) => [name, of(name)])),
  });
  if (errors && !eigenvalues) {
    return study('exact', Object.keys(errors), (name) =>
      fromErrors(
        runs.map(({ summary }) => summary.errors![name].max),
        densities,
      ),
    );
  }
  const gaps = runs.slice(1).map((fine, k) => distance(runs[k], fine));
  return study('richardson', Object.keys(gaps[0] ?? {}), (name) =>
    fromGaps(
      gaps.map((gap) => gap[name]),
      densities,
    ),
  );
}
