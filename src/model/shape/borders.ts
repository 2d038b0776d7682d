/** The simple parts of an outline on a lattice: which side a point is on, and the nearest points of the border. */
import { emit } from '../../language/emit.js';
import type { ParameterValues } from '../../language/evaluate.js';
import type { Expr, GridValues } from '../../language/expression.js';
import { compile, JAVASCRIPT } from '../../language/javascript.js';
import { inner, type Lattice, lengthOf, moved, type Point, unit } from './lattice.js';
import type { Piece } from './outline.js';
import type { Picture } from './pictures.js';

/** A point of a border, with a unit vector across the border there. */
export interface Crossing {
  readonly at: Point;
  readonly across: Point;
}

export interface Border {
  holds(point: Point): boolean;
  /** A quick test. If it fails, `nearest` finds nothing. */
  mayBeNear(point: number[], reach: number): boolean;
  /** The feet of the perpendiculars from a point, if they are within about `reach` cells. */
  nearest(point: Point, reach: number): Crossing[];
}

/** In cells: the step of a difference, the longest step of Newton's method, and the one that ends it. */
const [NUDGE, LONGEST_STEP, SETTLED] = [1e-4, 0.7, 1e-10];
const MOST_STEPS = 60;
/** A steep level is far from linear, so Newton's first step may be so many times too long. */
const OVERSHOOT = 4;
/** For so many steps the foot also slides along the border. Round a sharp bend that need not settle. */
const SLIDING_STEPS = 8;

function levelBorder(level: (point: Point) => number): Border {
  const slopeAlong = (point: number[], axis: number): number => {
    const x = point[axis];
    point[axis] = x + NUDGE;
    const ahead = level(point);
    point[axis] = x - NUDGE;
    const behind = level(point);
    point[axis] = x;
    return (ahead - behind) / (2 * NUDGE);
  };
  const slopeAt = (point: number[]): number[] => point.map((_, axis) => slopeAlong(point, axis));
  return {
    holds: (point) => level(point) <= 0,
    mayBeNear(point, reach) {
      let square = 0;
      for (let axis = 0; axis < point.length; axis++) square += slopeAlong(point, axis) ** 2;
      const [value, size] = [level(point), Math.sqrt(square)];
      const distance = Math.abs(value) / size;
      if (size === 0 || distance <= reach) return true;
      if (!(distance < OVERSHOOT * reach)) return false;
      // A level that is nearly linear over the reach is as far as it seems.
      const way = -Math.sign(value) * reach;
      const ahead = level(moved(point, slopeAt(point), way / size));
      return !(ahead * value > 0 && Math.abs(ahead - value - way * size) < (reach * size) / 10);
    },
    nearest(point, reach) {
      let at = [...point];
      for (let step = 0; step < MOST_STEPS; step++) {
        const [value, slope] = [level(at), slopeAt(at)];
        const size = lengthOf(slope);
        const distance = value / size;
        // The middle of a small hole has no slope.
        if (step === 0 && size === 0 && level(at.map((x) => x + 0.3)) !== value) {
          at = at.map((x) => x + 0.01);
          continue;
        }
        if (!(Math.abs(distance) < OVERSHOOT * reach) || lengthOf(moved(at, point, -1)) > reach)
          return [];
        const across = slope.map((x) => x / size);
        if (Math.abs(distance) < SETTLED * (1 + step) && step > 0) return [{ at, across }];
        const back = moved(point, at, -1);
        const slide = moved(back, across, -inner(back, across));
        at = moved(at, across, -Math.max(-LONGEST_STEP, Math.min(distance, LONGEST_STEP)));
        if (step < SLIDING_STEPS) at = moved(at, slide, 0.7);
      }
      return [];
    },
  };
}

function formulaBorder(
  level: Expr,
  lattice: Lattice,
  parameters: ParameterValues,
  pictureOf: (data: GridValues) => Picture,
): Border {
  const pictures: Picture[] = [];
  const { statements, results } = emit([level], JAVASCRIPT, (node) => {
    if (node.kind === 'data')
      return `pictures[${pictures.push(pictureOf(node.grid)) - 1}].at(point)`;
    if (node.kind === 'parameter') return JAVASCRIPT.literal(parameters.get(node.name)!);
    if (node.kind !== 'coordinate') return undefined;
    const [{ from, periodic }, count] = [lattice.lines[node.axis], lattice.counts[node.axis]];
    const own = `point[${node.axis}]`;
    const index = periodic ? `(${own} - ${count} * Math.floor(${own} / ${count}))` : own;
    return `${from} + ${index} * ${lattice.spacings[node.axis]}`;
  });
  const run = compile<(point: Point, pictures: Picture[]) => number>(
    'point, pictures',
    `${statements}\nreturn ${results[0]};`,
  );
  return levelBorder((point) => run(point, pictures));
}

/** In the plane of the first two axes. Along a third it is a prism. */
function polygonBorder(places: readonly Point[], lattice: Lattice): Border {
  const corners = places.map((place) => lattice.inCells(place));
  const edges = corners.map((to, k) => [corners.at(k - 1)!, to]);
  const strips = new Map<number, typeof edges>();
  /** The edges that come within a few cells of a row. */
  const edgesNear = (y: number): typeof edges => {
    const row = Math.round(y);
    if (!strips.has(row))
      strips.set(
        row,
        edges.filter(([a, b]) => Math.min(a[1], b[1]) < row + 4 && Math.max(a[1], b[1]) > row - 4),
      );
    return strips.get(row)!;
  };
  return {
    holds: ([x, y]) =>
      edgesNear(y).reduce(
        (isInside, [a, b]) =>
          isInside !==
          (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])),
        false,
      ),
    mayBeNear: ([x, y], reach) =>
      edgesNear(y).some(
        ([a, b]) => Math.min(a[0], b[0]) - reach <= x && x <= Math.max(a[0], b[0]) + reach,
      ),
    nearest: (point, reach) =>
      edgesNear(point[1]).flatMap(([a, b]) => {
        const [x, y, dx, dy] = [point[0] - a[0], point[1] - a[1], b[0] - a[0], b[1] - a[1]];
        const share = Math.max(0, Math.min((x * dx + y * dy) / (dx * dx + dy * dy), 1));
        if (Math.hypot(x - share * dx, y - share * dy) > reach) return [];
        const rest = point.slice(2);
        return {
          at: [a[0] + share * dx, a[1] + share * dy, ...rest],
          across: unit([dy, -dx, ...rest.map(() => 0)]),
        };
      }),
  };
}

export const borderOf = (
  piece: Piece,
  lattice: Lattice,
  parameters: ParameterValues,
  pictureOf: (data: GridValues) => Picture,
): Border =>
  'level' in piece
    ? formulaBorder(piece.level, lattice, parameters, pictureOf)
    : polygonBorder(piece.corners, lattice);
