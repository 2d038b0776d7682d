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
/** Equations as text, or a word: `exact`, and for a face `dirichlet`, `neumann` or `periodic`. */
export type Statements = string | readonly string[];
/** Values by name, or `name = value` as text. */
export type Declarations<Value> = Readonly<Record<string, Value>> | Statements;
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

export interface GridSpec {
  readonly points?: PerAxis<number | 'auto'>;
  /** The error to aim for, as a share of each field's variation. */
  readonly accuracy?: Formula;
  readonly basis?: PerAxis<BasisSpec>;
  readonly nodes?: PerAxis<NodesSpec>;
}

export interface TimeSpec {
  readonly end: Formula;
  readonly start?: Formula;
  readonly step?: Formula;
  readonly scheme?: SchemeName | 'auto';
  readonly tolerance?: Formula;
  readonly boundary?: 'stage' | 'step';
  /** An inequality, or `steady`. The run ends when that first holds. */
  readonly stop?: string;
  readonly noise?: 'ito' | 'stratonovich';
}

export interface ProblemSpec {
  readonly title?: string;
  readonly description?: string;
  readonly source?: string;
  readonly parameters?: Declarations<Formula | { value: Formula; min?: Formula; max?: Formula }>;
  /** A list is a vector, with one component for each axis. */
  readonly define?: Declarations<Formula | readonly Formula[]>;
  /** Names for arrays: a file for the command line, or any label with the option `data`. */
  readonly data?: Readonly<Record<string, string | { file: string; [option: string]: unknown }>>;
  readonly domain: Readonly<Partial<Record<AxisName, readonly Formula[]>>>;
  readonly coordinates?: (typeof COORDINATE_NAMES)[number];
  /** Named faces. The domain is the part of the box where all of them hold. */
  readonly shape?: Readonly<Record<string, WallSpec>>;
  readonly periodic?: readonly AxisName[] | boolean;
  readonly fields?: readonly string[];
  /** The fields that are complex. `i` is then the imaginary unit. */
  readonly complex?: readonly string[];
  readonly equations: Statements;
  readonly initial?: Declarations<Formula>;
  readonly boundary?:
    Statements | Readonly<Partial<Record<'all' | FaceName | (string & {}), Statements>>>;
  readonly exact?: Declarations<Formula>;
  /** Or just its points. */
  readonly grid?: GridSpec | number | 'auto' | readonly number[];
  /** Or just its end, or its start and its end. */
  readonly time?: TimeSpec | Formula | readonly Formula[];
  /** Names for integrals over the domain, each with its integrand. */
  readonly diagnostics?: Declarations<Formula>;
  /** Unit loads projected on the grid: along each axis at a point, or over `[from, to]`. */
  readonly loads?: Readonly<
    Record<string, Readonly<Partial<Record<AxisName, Formula | readonly Formula[]>>>>
  >;
  /** Derived quantities to report beside the fields. */
  readonly outputs?: Declarations<Formula>;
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
