/** A steady problem on one grid, after reading: what collocation works from. */
import type { ParameterValues } from '../../../language/evaluate.js';
import { type Expr, fieldsOf } from '../../../language/expression.js';
import type { Entry } from '../../../model/entry.js';
import type { Statement } from '../../../model/scope.js';
import type { Span } from './mesh.js';

/** A condition on the face at the start (0) or the end (1) of an axis. */
export interface Constraint extends Statement {
  readonly axis: number;
  readonly side: 0 | 1;
  /** The field whose equation it would best replace. */
  readonly field: string;
}

/** A condition where two elements meet: the part on the left and the part on the right sum to 0. */
export interface Link {
  readonly left: Expr;
  readonly right: Expr;
  readonly entry: Entry;
}

export interface CollocationProblem {
  readonly spans: readonly Span[];
  /** Whether the last axis is time. Its elements are then solved one after another. */
  readonly marches: boolean;
  readonly fields: readonly string[];
  readonly equations: readonly Statement[];
  readonly constraints: readonly Constraint[];
  /** The conditions at each join, from left to right. */
  readonly joins: readonly (readonly Link[])[];
  readonly parameters: ParameterValues;
  /** Parameters that have a value of their own at each node. */
  readonly tables: ReadonlyMap<string, Float64Array>;
  /** The parameter that is the eigenvalue. */
  readonly eigenvalue?: string;
  readonly guess: ReadonlyMap<string, Statement>;
  /** What is reported, by name. The expression stands as `residual`. */
  readonly outputs: ReadonlyMap<string, Statement>;
  /** For each axis, the nodes whose equations are replaced, if the user chose them. */
  readonly replaced: readonly ({ readonly nodes: number[]; readonly entry: Entry } | undefined)[];
  readonly form: { readonly name: 'auto' | 'strong' | 'weak'; readonly entry?: Entry };
  readonly seed: number;
  /** Where to point when the trouble is a whole key. */
  readonly entries: Readonly<Record<'equations' | 'boundary' | 'points', Entry>>;
  /** Says why the problem is singular, where its reader knows better than the solver. */
  readonly singularCause?: string;
}

/** The highest derivative along an axis, of one field or of any. It is −1 if there is no term. */
export const orderAlong = (expression: Expr, axis: number, name?: string): number =>
  fieldsOf(expression)
    .filter((term) => name === undefined || term.name === name)
    .reduce((order, term) => Math.max(order, term.space[axis]), -1);

export const faceName = (span: Span, side: number): string => span.name + (side ? 'max' : 'min');
