/** A problem that can be solved on any grid, whatever the method. */
import type { Feature } from '../../discrete/features.js';
import { brief, InputError, NumericalError, type Place } from '../../errors.js';
import type { Near } from '../../model/model.js';
import { MAX_UNKNOWNS } from '../../model/read-equilibrium.js';
import type { Complex, Fields, Iterative, SteadyOutline } from './result.js';

/** The values on the tensor product of the given coordinates. */
export type Shape = (grid: readonly Float64Array[]) => Fields;

export interface Mode {
  readonly eigenvalue: Complex;
  readonly real: Shape;
  readonly imaginary?: Shape;
}

/** What a solution is along an axis: a polynomial between each two `ends`, or a Fourier series. */
export interface Expansion {
  readonly ends: readonly number[];
  readonly kind: 'polynomial' | 'fourier' | 'other';
}

export interface Solution {
  readonly points: readonly number[];
  readonly nodes: readonly Float64Array[];
  readonly expansions: readonly Expansion[];
  /** The size of the system that was solved. */
  readonly unknowns: number;
  /** The solution, or the first mode. */
  readonly shape: Shape;
  readonly modes: readonly Mode[];
  /** With the key `shape`: how far inside each place lies. Values are NaN where it is below 0. */
  readonly depth?: (grid: readonly Float64Array[]) => Float64Array;
  /** The size to expect of the lowest eigenvalues; it tells what counts as zero. */
  readonly eigenvalueScale?: number;
  /** The diagnostics, of the solution or of the first mode. */
  readonly integrals?: Readonly<Record<string, number>>;
  readonly iterations: number;
  /** The relative error that rounding alone could cause. */
  readonly rounding: number;
  /** Looks for an eigenvalue beyond the first `count`, at the end of the spectrum. */
  readonly passedOver?: (
    count: number,
  ) => { readonly value: number; readonly near: Near } | undefined;
  readonly warnings: readonly string[];
  /** Only of a solution by iteration. */
  readonly iterative?: Iterative;
}

/** Newton's method failed. Its last state still shows where the grid is too coarse. */
export class Unconverged extends NumericalError {
  constructor(
    message: string,
    readonly last: Solution,
  ) {
    super(message);
  }
}

/** A grid of polynomial elements: the points in each, and where they meet along each axis. */
export interface Cutting {
  readonly points: readonly number[];
  readonly cuts: readonly (readonly number[])[];
}

/** The same problem on elements of the solver's own choosing. */
export interface Elements {
  /** Along each axis, the joins and the steps and kinks of the data. Elements must meet at these. */
  readonly breaks: Cutting['cuts'];
  readonly features: readonly Feature[];
  /** Whether the problem's own grids have joins at all the breaks, and no infinite values to hold. */
  readonly areBreaksMet: boolean;
  /** Whether the problem allows its result to be on such a grid. If not, they serve as a check. */
  readonly mayReport: boolean;
  readonly fields: number;
  /** The highest derivative along any axis. */
  readonly order: number;
  /** `spend` is called before each factorisation, and returns whether the work may go on. */
  solve(
    cutting: Cutting,
    count: number,
    near: Solution | undefined,
    spend: () => boolean,
  ): Solution;
}

export interface SteadySolver {
  readonly outline: Omit<SteadyOutline, 'unknowns'>;
  /** Whether the user chose the points. If not, they are only where refinement starts. */
  readonly fixed: boolean;
  /** The fields that convergence is judged by, and that modes are scaled by. */
  readonly primary: readonly string[];
  /** How many eigenvalues are wanted. */
  readonly count: number;
  readonly near?: Near;
  /** The error to aim for, if the problem names one. */
  readonly accuracy?: number;
  readonly exact: ReadonlyMap<string, (grid: readonly Float64Array[]) => Float64Array>;
  /** Those of the outline's warnings that concern only the problem's own grids. */
  readonly gridWarnings?: readonly string[];
  /** What to try when the result has not converged. */
  readonly advice: string;
  /** The parts of the data that a grid could miss. */
  features(): readonly Feature[];
  /** Those that the grid of so many points does miss. */
  missed(points: readonly number[]): readonly Feature[];
  elements?(): Elements | undefined;
  /** Only with the key `shape`. */
  readonly region?: {
    /** Refuses a place outside. One that is just outside, by its rounding, is moved to the wall. */
    within(place: readonly number[], path: string): readonly number[];
    /** Whether a place is so near a point source that the estimate leaves it out. */
    readonly isAtSource?: (place: readonly number[]) => boolean;
    /** Whether the outline or the data lower the order of convergence, as a re-entrant corner does. */
    isRough(): boolean;
    /** The points of a grid with so many times the cells of the first. */
    scaled(ratio: number): number[];
  };
  /** The size of the dense system. */
  unknowns(points: readonly number[]): number;
  /** `near` is a solution on another grid. `count` may ask for spare eigenvalues. */
  solve(points: readonly number[], count: number, near?: Solution): Solution;
  /** The same by iteration, if the problem's own grid is too large for `solve`. */
  iterate?(points: readonly number[], count: number, near?: Solution): Promise<Solution>;
}

export { MAX_UNKNOWNS };

/** `remedy` follows the reason. */
export const tooMany = (
  unknowns: number,
  points: readonly number[],
  place: Place,
  remedy = '',
): InputError =>
  new InputError(
    `too many points: ${points.join('×')} points make ${unknowns} unknowns, and a dense matrix of ` +
      `${brief((8 * unknowns ** 2) / 1e6, 3)} MB; the direct solver takes at most ${MAX_UNKNOWNS}${remedy}`,
    place,
  );

export function requireRoom(unknowns: number, points: readonly number[], place: Place): void {
  if (unknowns > MAX_UNKNOWNS) throw tooMany(unknowns, points, place);
}
