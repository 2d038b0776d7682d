/** The key `data`: names that stand for arrays, which the caller supplies. */
import { data, type Expr, type GridValues } from '../language/expression.js';
import { normalName } from '../language/tokens.js';
import { makeLine } from '../weights/nodes.js';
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

/** Nothing of the grid's size is made until it is asked for, so too large a grid is still refused. */
function onGrid(make: () => Float64Array, axes: readonly Axis[]): Expr {
  const values = lazy(make);
  const slopes = axes.map((_, axis) =>
    lazy(() => onGrid(() => slopeAlong(values(), axes, axis), axes)),
  );
  const nodeAt = (at: readonly number[]): number =>
    axes.reduceRight(
      (index, { nodes }, axis) =>
        index * nodes.length +
        Math.max(
          0,
          nodes.findLastIndex((x) => x <= at[axis]),
        ),
      0,
    );
  const grid: GridValues = {
    values,
    at: (at) => values()[nodeAt(at)],
    slope: (axis) => slopes[axis](),
  };
  return data(grid, axes.length);
}

function positionsAlong(
  axis: Axis,
  count: number,
  given: ArrayLike<number> | undefined,
  entry: Entry,
): ArrayLike<number> {
  if (!given) return makeLine(axis.from, axis.to, count, 'uniform', axis.periodic).nodes;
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
  return list;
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
  const positions = axes.map((axis, k) => positionsAlong(axis, shape[k], coordinates?.[k], entry));
  return onGrid(() => resample(values, positions, axes), axes);
}
