/** What every file format is given: a description, and then the frames one by one. */
import type { Fields } from '../../solve/steady/result.js';
import type { Grid } from './grid.js';

export interface Dataset extends Grid {
  readonly title?: string;
  readonly precision: 'f32' | 'f64';
  /** What tells the frames apart. Without it there is one frame. */
  readonly series?: 'time' | 'mode';
  /** The fields that are one number, the same at every node. */
  readonly scalars?: readonly string[];
  /** Lists that belong to no node, such as the eigenvalues. */
  readonly lists?: Fields;
  /** The problem, the version and the adapter, as JSON. */
  readonly about: string;
}

export interface Frame {
  /** Times count from 0, and modes from 1. */
  readonly index: number;
  readonly time?: number;
  readonly caption?: string;
  readonly fields: Fields;
}

export interface Writer {
  add(frame: Frame): void | Promise<void>;
  /** Completes the file, and names what was written. */
  finish(): string | Promise<string>;
  /** Removes whatever is not complete. */
  discard?(): void;
}

export type Format = (path: string, dataset: Dataset) => Writer;

/** The name, with as many underscores after it as set it apart from those that are taken. */
export const freeName = (name: string, taken: readonly string[]): string =>
  taken.includes(name) ? freeName(`${name}_`, taken) : name;

/** Names for arrays that stand beside coordinates. An output may be named as one of those. */
export const besideCoordinates = (
  names: readonly string[],
  coordinates: readonly string[],
): string[] =>
  names.map((name) =>
    coordinates.includes(name) ? freeName(name, [...coordinates, ...names]) : name,
  );

export const inPrecision = (
  values: Float64Array,
  { precision }: Pick<Dataset, 'precision'>,
): Float32Array | Float64Array => (precision === 'f32' ? new Float32Array(values) : values);
