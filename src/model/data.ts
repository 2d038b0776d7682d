/** The key `data`: names that stand for arrays, which the caller supplies. */
import { data, type Expr } from '../language/expression.js';
import { normalName } from '../language/tokens.js';
import { type Line, makeLine } from '../weights/nodes.js';
import type { Entry } from './entry.js';
import type { Axis } from './grid.js';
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

/**
 * `onGrid` and `given` make the values at the grid's nodes and at the array's own. Neither is made
 * until it is asked for, so too large a grid is still refused in time.
 */
function leaf(
  onGrid: () => Float64Array,
  given: () => Float64Array,
  axes: readonly Line[],
  own: readonly Line[],
): Expr {
  const [values, source] = [lazy(onGrid), lazy(given)];
  const slopes = axes.map((_, axis) =>
    lazy(() =>
      leaf(
        () => slopeAlong(values(), axes, axis),
        () => slopeAlong(source(), own, axis),
        axes,
        own,
      ),
    ),
  );
  const at = (point: readonly number[]): number =>
    resample(
      source(),
      own,
      axes.map((line, axis) => ({ ...line, nodes: Float64Array.of(point[axis]) })),
    )[0];
  return data({ values, at, slope: (axis) => slopes[axis]() }, axes.length);
}

function lineOfData(
  axis: Axis,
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
  axes: readonly Axis[],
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
    () => resample(values, own, axes),
    () => values,
    axes,
    own,
  );
}
