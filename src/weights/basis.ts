import type { Matrix } from './matrix.js';
import type { Line, NodeSet } from './nodes.js';

/** Weights for consecutive nodes from `start`. On a periodic line they may run past either end. */
export interface Row {
  readonly start: number;
  readonly weights: Float64Array;
}

/** For the first and the last node: whether the slope there is given. */
export type Clamps = readonly [boolean, boolean];

export interface Basis {
  readonly name: string;
  readonly minimumPoints: number;
  readonly highestOrder: number;
  readonly defaultNodes: NodeSet;
  /** Whether, on uniform nodes, weights decay fast and all interior rows are alike. */
  readonly banded: boolean;
  /** Why the basis cannot serve this line, if it cannot. */
  objection(line: Line): string | undefined;
  /** The n×n weight matrix. A banded basis is only asked for lines with ends. */
  derivative(line: Line, order: number): Matrix;
  /** The same with given end slopes, which multiply two more columns. Orders 1 and 2. */
  clampedDerivative?(line: Line, order: number, clamps: Clamps): Matrix;
  /** Weights that give the value at any x of the line. */
  interpolation(line: Line, x: number): Row;
}

export interface BasisFamily {
  /** Each numeric option, with its default. */
  readonly options: Readonly<Record<string, number>>;
  create(options: Readonly<Record<string, number>>): Basis;
}
