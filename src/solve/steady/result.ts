/** What a steady solve gives back. It is plain data, so it can be sent from a worker. */

import type { Complex } from '../../linalg/complex.js';
import type { CoordinateName } from '../../model/coordinates.js';

export type { Complex };

/** Fields and derived quantities by name. In each array the first axis runs fastest. */
export type Fields = Readonly<Record<string, Float64Array>>;

export interface ModeShape {
  /** Scaled so that the largest value of the unknown fields is 1. */
  readonly fields: Fields;
  /** Only where the eigenvalue is complex. */
  readonly imaginary?: Fields;
}

export interface GridData {
  /** Where two elements meet, the node stands twice: once for each side. */
  readonly axes: readonly { readonly name: string; readonly nodes: Float64Array }[];
  /** With a `shape`: about how far each node lies inside its outline. Fields are NaN where it is below 0. */
  readonly depth?: Float64Array;
  /** The solution or, in an eigenvalue problem, the first mode. */
  readonly fields: Fields;
  /** One for each eigenvalue. */
  readonly modes: readonly ModeShape[];
}

/** The error, from the difference between the solution and one on a second grid. */
export interface Estimate {
  /** The second grid. */
  readonly points: readonly number[];
  /** The largest error, as a fraction of the field's variation or of the eigenvalue's size. */
  readonly relative: number;
  /** Whether that is within the accuracy, or within 0.1% if none is given. */
  readonly converged: boolean;
  /** The largest error in each field. Empty in an eigenvalue problem. */
  readonly fields: Readonly<Record<string, number>>;
  /** The error in each eigenvalue. */
  readonly eigenvalues: readonly number[];
}

/** How a large grid was solved. */
export interface Iterative {
  /** With `gpu` the corrections were found there in float32, and the residuals on the CPU in float64. */
  readonly backend: 'gpu' | 'cpu';
  readonly adapter?: string;
  readonly preconditioner: 'multigrid' | 'transforms';
  /** Of the equations on the whole grid. */
  readonly evaluations: number;
  /** The last preconditioned residual, as a share of the solution. */
  readonly residual: number;
}

/** A complex field's value is `{ re, im }`, so take a complex problem's probe as a `ProbeOf<number | Complex>`. */
export type Probe = ProbeOf<number>;

export interface ProbeOf<Value> {
  readonly at: readonly number[];
  readonly values: Readonly<Record<string, Value>>;
}

/** What is known of a problem before it is solved. */
export interface SteadyOutline {
  readonly title?: string;
  readonly description?: string;
  readonly source?: string;
  readonly structure?: 'beam' | 'plate';
  /** `vibration` and `buckling` are the eigenvalue problems of a beam or a plate. */
  readonly analysis: 'static' | 'eigenvalue' | 'vibration' | 'buckling';
  readonly parameters: readonly {
    readonly name: string;
    readonly value: number;
    readonly min?: number;
    readonly max?: number;
  }[];
  readonly domain: readonly { readonly name: string; readonly from: number; readonly to: number }[];
  readonly coordinates?: CoordinateName;
  /** The fields that are complex. Each has two arrays, as `re(psi)` and `im(psi)`. */
  readonly complex?: readonly string[];
  /** The outputs that are one number, such as integrals. */
  readonly scalars?: readonly string[];
  /** Along each axis, in one element. */
  readonly points: readonly number[];
  readonly unknowns: number;
  readonly warnings: readonly string[];
}

export interface SteadyResult extends SteadyOutline, GridData {
  /** Against the key `exact`, at the nodes. A first mode is scaled to fit it best. */
  readonly errors?: Readonly<Record<string, { readonly max: number; readonly rms: number }>>;
  readonly probes: readonly Probe[];
  /** The value of each of `scalars`. */
  readonly values?: Readonly<Record<string, number | Complex>>;
  /** Each named integral, of the solution or of the first mode. */
  readonly diagnostics?: Readonly<Record<string, { readonly value: number }>>;
  /** The number of elements along each axis, if any axis has more than one. */
  readonly elements?: readonly number[];
  /** In the order that `near` gives, or by rising modulus. Empty in a static problem. */
  readonly eigenvalues: readonly Complex[];
  /** In radians per unit time: 0 for a rigid motion, NaN for a mode that does not oscillate. */
  readonly frequencies?: readonly number[];
  /** The factors on the compression at which the structure buckles. */
  readonly bucklingLoads?: readonly number[];
  /** Missing, with a warning, if no second grid could be solved; and with `estimate: false`. */
  readonly estimate?: Estimate;
  /** Newton steps: 1 for a linear problem, 0 for eigenvalues. */
  readonly iterations: number;
  /** Only of a grid that was too large for the direct solver. */
  readonly iterative?: Iterative;
  /** `solve` is for the grid that is reported, and `checking` for all the others. */
  readonly seconds: { readonly setup: number; readonly solve: number; readonly checking: number };
  /** The same on a uniform grid, if the option `samples` asks for it. */
  readonly plot?: GridData;
}
