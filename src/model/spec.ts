/** A problem as a typed object: the same structure as a problem file. */
import type { BasisName } from '../weights/bases.js';
import type { NodeSet } from '../weights/nodes.js';
import type { COORDINATE_NAMES } from './coordinates.js';
import type { SchemeName } from './timing.js';

/** A number, or an expression as text. */
export type Formula = number | string;
/** Any name but t, such as x or r. */
export type AxisName = string;
export type FaceName = `${AxisName}${'min' | 'max'}`;
/** Equations as text, or the word `exact`. */
export type Statements = string | readonly string[];
export type PerAxis<Value> = Value | readonly Value[] | Readonly<Partial<Record<AxisName, Value>>>;
export type BasisSpec =
  BasisName | { readonly name: BasisName; readonly [option: string]: Formula };
/** A node set, with or without options, or the nodes themselves. */
export type NodesSpec =
  NodeSet | { readonly name: NodeSet; readonly [option: string]: Formula } | readonly Formula[];

export type PolygonSpec = readonly (readonly Formula[])[];
/** Inequalities that hold inside, or a polygon by its corners. */
export type WallSpec =
  | Statements
  | PolygonSpec
  | { readonly polygon: PolygonSpec; readonly keep?: 'inside' | 'outside' };

export interface ProblemSpec {
  readonly title?: string;
  readonly description?: string;
  readonly source?: string;
  readonly parameters?: Readonly<
    Record<string, Formula | { value: Formula; min?: Formula; max?: Formula }>
  >;
  /** A list is a vector, with one component for each axis. */
  readonly define?: Readonly<Record<string, Formula | readonly Formula[]>>;
  /** Names for arrays: a file for the command line, or any label with the option `data`. */
  readonly data?: Readonly<Record<string, string | { file: string; [option: string]: unknown }>>;
  readonly domain: Readonly<Partial<Record<AxisName, readonly Formula[]>>>;
  readonly coordinates?: (typeof COORDINATE_NAMES)[number];
  /** Named faces. The domain is the part of the box where all of them hold. */
  readonly shape?: Readonly<Record<string, WallSpec>>;
  readonly periodic?: readonly AxisName[];
  readonly fields?: readonly string[];
  /** The fields that are complex. `i` is then the imaginary unit. */
  readonly complex?: readonly string[];
  readonly equations: Statements;
  readonly initial?: Statements;
  readonly boundary?: Readonly<Partial<Record<'all' | FaceName | (string & {}), Statements>>>;
  readonly exact?: Statements;
  readonly grid?: {
    readonly points?: PerAxis<number | 'auto'>;
    /** The error to aim for, as a share of each field's variation. */
    readonly accuracy?: Formula;
    readonly basis?: PerAxis<BasisSpec>;
    readonly nodes?: PerAxis<NodesSpec>;
  };
  readonly time?: {
    readonly end: Formula;
    readonly start?: Formula;
    readonly step?: Formula;
    readonly scheme?: SchemeName | 'auto';
    readonly tolerance?: Formula;
    readonly boundary?: 'stage' | 'step';
    /** An inequality, or `steady`. The run ends when that first holds. */
    readonly stop?: string;
    readonly noise?: 'ito' | 'stratonovich';
  };
  /** Names for integrals over the domain, each with its integrand. */
  readonly diagnostics?: Readonly<Record<string, Formula>>;
  /** Unit loads projected on the grid: along each axis at a point, or over `[from, to]`. */
  readonly loads?: Readonly<
    Record<string, Readonly<Partial<Record<AxisName, Formula | readonly Formula[]>>>>
  >;
  /** Derived quantities to report beside the fields. */
  readonly outputs?: Readonly<Record<string, Formula>>;
  /** For a field, its least and its greatest value. Either may be infinite: `[0, inf]`. */
  readonly bounds?: Readonly<Record<string, readonly Formula[]>>;
  readonly seed?: number;
}

/** Settings that replace the problem's own, as the command's flags do. */
export interface Overrides {
  readonly points?: PerAxis<Formula>;
  readonly accuracy?: Formula;
  readonly basis?: PerAxis<BasisSpec>;
  readonly scheme?: SchemeName | 'auto';
  readonly step?: Formula;
  readonly end?: Formula;
  readonly tolerance?: Formula;
  readonly seed?: Formula;
  readonly parameters?: Readonly<Record<string, Formula>>;
}
