/** A steady problem on one grid, after reading: what collocation works from. */
import type { ParameterValues } from '../../../language/evaluate.js';
import type { Expr, FieldExpr } from '../../../language/expression.js';
import type { Factoring } from '../../../linalg/conditioning.js';
import type { Coordinates } from '../../../model/coordinates.js';
import type { Entry } from '../../../model/entry.js';
import type { Equilibrium, Link, Replaced } from '../../../model/model.js';
import type { Statement } from '../../../model/scope.js';
import type { Guard } from './guards.js';
import type { Span } from './mesh.js';

/** A condition on the face at the start (0) or the end (1) of an axis. */
export interface Constraint extends Statement {
  readonly axis: number;
  readonly side: 0 | 1;
  /** The field whose equation it would best replace. */
  readonly field: string;
  /** Whether it enters through a flux, and so replaces no equation. */
  readonly isNatural?: boolean;
  /** Only at a pole, as in the model's condition. */
  readonly power?: number;
}

/** A condition at a join. Each side's `upwind` is added with the weight of its end node. */
export interface JoinCondition extends Link {
  readonly upwind?: readonly [left: Expr, right: Expr];
}

/** What differs where a shape is cut out of the grid. */
export interface OnShape {
  readonly factoring: Factoring;
  /** 1 at the nodes where the equations hold. */
  readonly evolved: Uint8Array;
  derivativeOf(term: FieldExpr): Expr;
  /** From values on those nodes: nearby ones at the walls, and 0 beyond. */
  filled(values: Float64Array): Float64Array;
}

export interface CollocationProblem {
  readonly onShape?: OnShape;
  readonly spans: readonly Span[];
  readonly coordinates?: Coordinates;
  /** Whether the last axis is time. Its elements are then solved one after another. */
  readonly marches: boolean;
  readonly fields: readonly string[];
  readonly equations: readonly Statement[];
  /** What is collocated for each equation, where that is not the chain rule's expansion. */
  readonly fluxForms?: readonly Expr[];
  readonly constraints: readonly Constraint[];
  /** For each axis, the conditions at each join from left to right. */
  readonly joins: readonly (readonly (readonly JoinCondition[])[])[];
  readonly guards?: readonly Guard[];
  /** Called before each factorisation. It returns whether the work may go on. */
  readonly spend?: () => boolean;
  readonly parameters: ParameterValues;
  /** The values at the nodes of the leaves that stand for the end of the last element in time. */
  readonly tables?: ReadonlyMap<Expr, Float64Array>;
  /** The parameter that is the eigenvalue. */
  readonly eigenvalue?: string;
  /** How many of them are reported. A solve may be asked for more. */
  readonly count?: number;
  readonly near?: Equilibrium['near'];
  /** Only if the fields are the parts of complex ones. */
  readonly lift?: Equilibrium['lift'];
  readonly guess: ReadonlyMap<string, Statement>;
  /** What is reported, by name. The expression stands as `residual`. */
  readonly outputs: ReadonlyMap<string, Statement>;
  readonly integrands?: ReadonlyMap<string, Statement>;
  /** For each axis, the nodes whose equations are replaced, if the user chose them. */
  readonly replaced: readonly (Replaced | undefined)[];
  readonly form: Equilibrium['form'];
  readonly seed: number;
  /** Where to point when the trouble is a whole key. */
  readonly entries: Readonly<Record<'equations' | 'boundary' | 'points', Entry>>;
  /** Says why the problem is singular, where its reader knows better than the solver. */
  readonly singularCause?: string;
}

export const faceName = (span: Span, side: number): string => span.name + (side ? 'max' : 'min');

/** A row of the discrete system is a weighted sum of statements, each read at a node. */
export interface Part {
  readonly weight: number;
  readonly statement: Statement;
  readonly node: number;
}
