/** The key `data`: names that stand for arrays, which the caller supplies. */
import { data, type Expr } from '../language/expression.js';
import { normalName } from '../language/tokens.js';
import type { Line } from '../linalg/line-operator.js';
import { makeLine } from '../weights/nodes.js';
import type { Extent } from './domain.js';
import type { Entry } from './entry.js';
import { resample, slopeAlong } from './resample.js';

export interface DataArray {
  /** The number of values along each axis, x first. */
  readonly shape: readonly number[];
  /** With x running fastest. */
  readonly values: ArrayLike<number>;
  /** Rising positions along each axis. Without them the values are spread evenly over the domain. */
  readonly coordinates?: readonly ArrayLike<number>[];
}

export type DataArrays = Readonly<Record<string, DataArray>>;

function lazy<Value>(make: () => Value): () => Value {
  let made: Value | undefined;
  return () => (made ??= make());
}

/** `onGrid` and `given` make the values at a grid's nodes and at the array's own. */
function leaf(
  onGrid: (lines: readonly Line[]) => Float64Array,
  given: () => Float64Array,
  own: readonly Line[],
): Expr {
  const source = lazy(given);
  const slopes = own.map((_, axis) =>
    lazy(() =>
      leaf(
        (lines) => slopeAlong(onGrid(lines), lines, axis),
        () => slopeAlong(source(), own, axis),
        own,
      ),
    ),
  );
  const resampled = (lines: readonly Line[]): Float64Array => resample(source(), own, lines);
  const at = (point: readonly number[]): number =>
    resampled(own.map((line, axis) => ({ ...line, nodes: Float64Array.of(point[axis]) })))[0];
  return data(
    { values: onGrid, resampled, at, slope: (axis) => slopes[axis]() },
    (1 << own.length) - 1,
  );
}

function lineOfData(
  axis: Extent,
  count: number,
  given: ArrayLike<number> | undefined,
  entry: Entry,
): Line {
  if (!given) return makeLine(axis.from, axis.to, count, 'uniform', axis.periodic);
  const list = Array.from(given);
  if (list.length !== count || list.some((x, k) => !Number.isFinite(x) || x <= list[k - 1])) {
    entry.fail(`the data need ${count} rising positions along ${axis.name}`);
  }
  const [first, last] = [list[0], list[count - 1]];
  const slack = 1e-6 * (axis.to - axis.from) + (axis.periodic ? 1.5 * (list[1] - first) : 0);
  if (first > axis.from + slack || last < axis.to - slack) {
    entry.fail(
      `the data cover ${axis.name} from ${first} to ${last}, but the domain runs from ${axis.from} to ${axis.to}`,
    );
  }
  // Data that repeat the end of a periodic axis need no wrapping.
  const periodic = axis.periodic && last - first < (axis.to - axis.from) * (1 - 1e-9);
  return { nodes: Float64Array.from(list), from: axis.from, to: axis.to, periodic, uniform: false };
}

export function readData(
  name: string,
  entry: Entry,
  arrays: DataArrays | undefined,
  axes: readonly Extent[],
): Expr {
  const [, array] = Object.entries(arrays ?? {}).find(([key]) => normalName(key) === name) ?? [];
  if (!array) return entry.fail(`no array was supplied for ${name}: pass it in the option "data"`);
  const { shape, coordinates } = array;
  if (
    shape.length !== axes.length ||
    shape.some((count) => !(Number.isInteger(count) && count >= 2))
  ) {
    entry.fail(
      `${name} has ${shape.join('×')} values, but needs two or more along each of ${axes.length} axes`,
    );
  }
  const values = Float64Array.from(array.values);
  if (values.length !== shape.reduce((a, b) => a * b)) {
    entry.fail(`${name} has ${values.length} values, which is not ${shape.join('×')}`);
  }
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) entry.fail(`value number ${bad + 1} of ${name} is not a finite number`);
  const own = axes.map((axis, k) => lineOfData(axis, shape[k], coordinates?.[k], entry));
  return leaf(
    (lines) => resample(values, own, lines),
    () => values,
    own,
  );
}
