/** A problem that can be solved on any grid, whatever the method. */
import { brief, InputError, type Place } from '../../errors.js';
import type { Complex, Fields, SteadyOutline } from './result.js';

/** The values on the tensor product of the given coordinates. */
export type Shape = (grid: readonly Float64Array[]) => Fields;

export interface Mode {
  readonly eigenvalue: Complex;
  readonly real: Shape;
  readonly imaginary?: Shape;
}

export interface Solution {
  readonly points: readonly number[];
  readonly nodes: readonly Float64Array[];
  /** The solution, or the first mode. */
  readonly shape: Shape;
  readonly modes: readonly Mode[];
  /** The size to expect of the lowest eigenvalues; it tells what counts as zero. */
  readonly eigenvalueScale?: number;
  /** The diagnostics, of the solution or of the first mode. */
  readonly integrals?: Readonly<Record<string, number>>;
  readonly iterations: number;
  /** The relative error that rounding alone could cause. */
  readonly rounding: number;
  /** Whether the data have a peak that falls between this grid's nodes. */
  readonly missesPeak?: boolean;
  readonly warnings: readonly string[];
}

export interface SteadySolver {
  readonly outline: Omit<SteadyOutline, 'unknowns'>;
  /** Whether the user chose the points. If not, they are only where refinement starts. */
  readonly fixed: boolean;
  /** The fields that convergence is judged by, and that modes are scaled by. */
  readonly primary: readonly string[];
  /** How many eigenvalues are wanted. */
  readonly count: number;
  readonly exact: ReadonlyMap<string, (at: readonly number[]) => number>;
  /** What to try when the result has not converged. */
  readonly advice: string;
  /** The size of the dense system. */
  unknowns(points: readonly number[]): number;
  /** `near` is a solution on another grid. `count` may ask for spare eigenvalues. */
  solve(points: readonly number[], count: number, near?: Solution): Solution;
}

/** The matrix of this many unknowns takes 200 MB, and about half a minute to factor. */
export const MAX_UNKNOWNS = 5000;

export function requireRoom(unknowns: number, points: readonly number[], place: Place): void {
  if (unknowns <= MAX_UNKNOWNS) return;
  throw new InputError(
    `too many points: ${points.join('×')} points make ${unknowns} unknowns, and a dense matrix of ` +
      `${brief((8 * unknowns ** 2) / 1e6, 3)} MB; the steady solver takes at most ${MAX_UNKNOWNS}`,
    place,
  );
}
