/** Data as a smooth function of place, to draw an outline with. */
import type { ParameterValues } from '../../language/evaluate.js';
import type { GridValues } from '../../language/expression.js';
import { makeLine } from '../../weights/nodes.js';
import { Lattice, offsetsWithin, type Point } from './lattice.js';

/** Samples for each cell, by the number of axes, and the most in all. */
const [FINENESS, MOST_SAMPLES] = [[0, 0, 4, 2], 2 ** 22];
/** The standard deviation, in cells, of the blur that takes the pixels' steps out of the normals. */
const BLUR = 0.45;
/** A blur moves a sharp corner back by up to so many cells. What it moves further is lost. */
const ROUNDED = 3;

export interface Picture {
  at(point: Point): number;
  /** A place with detail that the blur has taken away. */
  readonly lost?: Point;
}

/** The middle value, if nearly all values lie at the two extremes. */
function thresholdOf(values: Float64Array): number | undefined {
  let [low, high, extreme] = [Infinity, -Infinity, 0];
  for (const value of values) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  for (const value of values)
    if (Math.min(value - low, high - value) < 0.05 * (high - low)) extreme++;
  return extreme > 0.75 * values.length ? (low + high) / 2 : undefined;
}

function blurred(values: Float64Array, fine: Lattice, deviation: number): Float64Array {
  const reach = Math.ceil(4 * deviation);
  const bell = Float64Array.from({ length: 2 * reach + 1 }, (_, k) =>
    Math.exp(-(((k - reach) / deviation) ** 2) / 2),
  );
  const total = bell.reduce((a, b) => a + b);
  return fine.lines.reduce((source, { periodic }, axis) => {
    const [count, stride] = [fine.counts[axis], fine.strides[axis]];
    const within = (i: number): number =>
      periodic ? (i + reach * count) % count : Math.max(0, Math.min(i, count - 1));
    return source.map((_, node) => {
      const index = Math.floor(node / stride) % count;
      let sum = 0;
      for (let k = -reach; k <= reach; k++)
        sum += bell[k + reach] * source[node + (within(index + k) - index) * stride];
      return sum / total;
    });
  }, values);
}

/** By cubics along each axis. */
function interpolated(
  values: Float64Array,
  fine: Lattice,
  point: Point,
  axis: number,
  first: number,
): number {
  if (axis < 0) return values[first];
  const [count, { periodic }] = [fine.counts[axis], fine.lines[axis]];
  const cell = Math.floor(point[axis]);
  const start = periodic ? cell - 1 : Math.max(0, Math.min(cell - 1, count - 4));
  const s = point[axis] - start;
  const at = (k: number): number =>
    interpolated(
      values,
      fine,
      point,
      axis - 1,
      first + ((((start + k) % count) + count) % count) * fine.strides[axis],
    );
  return (
    ((s - 2) * (s - 3) * (3 * s * at(1) - (s - 1) * at(0)) +
      s * (s - 1) * ((s - 2) * at(3) - 3 * (s - 3) * at(2))) /
    6
  );
}

/** A mask is blurred over about a cell. Any other array, such as a distance, is taken as it is. */
export function pictureOn(
  data: GridValues,
  lattice: Lattice,
  parameters: ParameterValues,
): Picture {
  const axes = lattice.lines.length;
  const fineness = Math.max(
    1,
    Math.min(FINENESS[axes], Math.floor((MOST_SAMPLES / lattice.size) ** (1 / axes))),
  );
  const fine = new Lattice(
    lattice.lines.map(({ from, to, periodic, nodes: { length } }) =>
      makeLine(
        from,
        to,
        periodic ? fineness * length : fineness * (length - 1) + 1,
        'uniform',
        periodic,
      ),
    ),
  );
  const given = data.values(fine.lines, parameters);
  const threshold = thresholdOf(given);
  const values =
    threshold === undefined ? given : blurred(given, fine, Math.max(BLUR * fineness, 0.7));
  const around = offsetsWithin(axes, ROUNDED * fineness);
  const isLost = (value: number, node: number): boolean => {
    const isOnItsSide = (other: number): boolean =>
      other >= 0 && values[other] > threshold! === value > threshold!;
    if (isOnItsSide(node)) return false;
    const point = fine.pointOf(node);
    return !around.some((offset) => isOnItsSide(fine.nodeAt(point, offset)));
  };
  const lost = threshold === undefined ? -1 : given.findIndex(isLost);
  return {
    at: (point) =>
      interpolated(
        values,
        fine,
        point.map((x) => x * fineness),
        axes - 1,
        0,
      ),
    lost: lost < 0 ? undefined : fine.pointOf(lost).map((x) => x / fineness),
  };
}
