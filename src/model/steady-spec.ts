/** A steady problem as a typed object: the same structure as a problem file. */
import type { ReadOptions } from './source.js';
import type { AxisName, Formula, ProblemSpec, Statements } from './spec.js';

type ByAxis<Value> = Readonly<Partial<Record<AxisName | 't', Value>>>;
type GridSpec = NonNullable<ProblemSpec['grid']>;

export interface JoinSpec {
  readonly at: Formula;
  /** Expressions that have the same value on both sides. */
  readonly continuous?: Statements;
  /** Each `a = b` says that a, on the right less on the left, is b. */
  readonly jump?: Statements;
  readonly left?: Statements;
  readonly right?: Statements;
}

export interface EquationsSpec extends Omit<
  ProblemSpec,
  'time' | 'domain' | 'periodic' | 'grid' | 'bounds'
> {
  /** With `t`, time is one more axis. */
  readonly domain: ByAxis<readonly Formula[]>;
  readonly periodic?: readonly (AxisName | 't')[];
  readonly eigenvalue?:
    | string
    | {
        readonly name: string;
        readonly count?: Formula;
        /** A number, `lowest` or `highest`. */
        readonly near?: Formula;
      };
  readonly grid?: GridSpec & {
    /** How many equal elements, or where they meet. */
    readonly elements?: Formula | readonly Formula[];
    /** The nodes whose equations give way to conditions, from 1 up or from −1 down. */
    readonly replace?: readonly number[] | ByAxis<readonly number[]>;
    /** How the free edges of a fourth-order problem on two axes are imposed. */
    readonly form?: 'auto' | 'strong' | 'weak';
  };
  readonly joins?: readonly JoinSpec[];
}

/** What to report, besides the values at the nodes. */
export interface Requests {
  /** Points, with one coordinate for each axis. */
  readonly probes?: readonly (readonly number[])[];
  /** How many uniform points the result's `plot` has along each axis. */
  readonly samples?: number | readonly number[];
}

/** How the solve is checked and watched. */
export interface Checking {
  /** With `false` there is one solve, on the first grid: no estimate, and no choice of grid. */
  readonly estimate?: boolean;
  /** Called before each solve, with the number of nodes along each axis. */
  readonly onGrid?: (points: readonly number[]) => void;
}

export interface SteadyOptions extends ReadOptions, Requests, Checking {}
