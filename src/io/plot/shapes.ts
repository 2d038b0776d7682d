/** A field in its true geometry: within a shape's outline, on a disc or a sphere, or cut through. */
import { brief } from '../../errors.js';
import { NUMBERS, type Space, type Span } from '../../model/space.js';
import {
  coordinateAt,
  type FieldAxis,
  indexAt,
  isUniform,
  shareAt,
  stencilAt,
} from '../../view/axis.js';
import { Outline } from '../../view/outline.js';
import { type Grid, isOpen, spaceOf } from '../write/grid.js';
import { type Area, pathThrough, type Scale, stroke } from './figure.js';

/** One flat picture of the domain. */
export interface Section {
  /** Which part it shows, if there are several. */
  readonly label?: string;
  readonly across: Scale;
  readonly up: Scale;
  /** The value at a point of the picture, and how far that lies inside the domain. */
  sample(across: number, up: number): readonly [value: number, margin: number];
  /** Lines over the picture. */
  marks?(area: Area): string[];
}

type Sampler = (at: readonly number[]) => number;

/** Stencils are looked up at so many places along an axis, which is far finer than the pixels. */
const PLACES = 4096;
const GRATICULE = Math.PI / 6;

function samplerOf(axes: readonly FieldAxis[], values: ArrayLike<number>, most: number): Sampler {
  let stride = 1;
  const tables = axes.map((axis) => {
    const width = axis.nodes.length < most ? 2 : most;
    const [own, search] = [stride, isUniform(axis) ? 2 : width];
    stride *= axis.nodes.length;
    return Array.from({ length: PLACES + 1 }, (_, k) =>
      stencilAt(axis, indexAt(axis, coordinateAt(axis, k / PLACES), search), width).map(
        ({ node, weight }) => ({ node: node * own, weight }),
      ),
    );
  });
  const sum = (at: readonly number[], axis: number, offset: number): number => {
    const place = Math.round(PLACES * shareAt(axes[axis], at[axis]));
    let total = 0;
    for (const { node, weight } of tables[axis][Math.min(Math.max(place, 0), PLACES)])
      total += weight * (axis === 0 ? values[offset + node] : sum(at, axis - 1, offset + node));
    return total;
  };
  return (at) => sum(at, axes.length - 1, 0);
}

const scaleOf = ({ name, from, to }: Span): Scale => ({ name, range: [from, to] });

/** The lines of a globe every 30°, as far as they are on the side that `shows`. */
function graticule(space: Space, shows: (point: number[]) => number[] | undefined): string {
  const lines = space.axes.flatMap(({ from, to }, axis) => {
    if (space.roles[axis] === 'height') return [];
    const other = space.axes[1 - axis];
    const first = Math.ceil(from / GRATICULE);
    return Array.from({ length: Math.ceil(to / GRATICULE - 1e-9) - first }, (_, line) =>
      Array.from({ length: 181 }, (_, k) => {
        const along = other.from + ((other.to - other.from) * k) / 180;
        return shows(space.pointOf(NUMBERS, [along, along].with(axis, (first + line) * GRATICULE)));
      }),
    );
  });
  const runs: number[][][] = [];
  for (const line of lines) {
    line.forEach((point, k) => {
      if (point && !line[k - 1]) runs.push([]);
      if (point) runs.at(-1)!.push(point);
    });
  }
  return runs.map(pathThrough).join('');
}

/** Each half of a sphere or a cylinder, seen from outside along the frame's shortest side. */
function halves(space: Space, valueAt: Sampler): Section[] {
  const { frame, roles } = space;
  const length = (k: number): number => frame[k].to - frame[k].from;
  const sight = (roles.includes('height') ? [1, 0] : [1, 0, 2]).reduce((a, b) =>
    length(b) < 0.99 * length(a) ? b : a,
  );
  const [a, b] = [0, 1, 2].filter((k) => k !== sight);
  const sides = [-1, 1].filter((side) => (side < 0 ? frame[sight].from < 0 : frame[sight].to > 0));
  return sides.map((side) => {
    const isMirrored = side === (sight === 1 ? 1 : -1);
    const { name, from, to } = frame[a];
    return {
      label: `from ${side < 0 ? '−' : '+'}${frame[sight].name}`,
      across: { name, range: isMirrored ? [to, from] : [from, to] },
      up: scaleOf(frame[b]),
      sample(across, up) {
        const point = [0, 0, 0].with(a, across).with(b, up);
        const { radius } = space.distancesOf(NUMBERS, point);
        point[sight] = side * Math.sqrt(Math.max(0, 1 - radius ** 2));
        const at = space.coordinatesOf(NUMBERS, point);
        return [valueAt(at), Math.min(1 - radius, space.marginAt(NUMBERS, at))];
      },
      marks({ x, y }) {
        const path = graticule(space, (point) =>
          side * point[sight] > -1e-9 ? [x(point[a]), y(point[b])] : undefined,
        );
        return [stroke(path, 'white', { 'stroke-opacity': 0.35 })];
      },
    };
  });
}

/** The domain itself in a plane, both sides of a shell, or the three middle cuts of a solid. */
export function sectionsOf(grid: Grid, values: Float64Array): Section[] {
  const [space, { depth }] = [spaceOf(grid), grid];
  const axes = space.axes.map((span, k) => {
    return { ...span, nodes: grid.axes[k].nodes, periodic: isOpen(grid, k) };
  });
  // A wider stencil would reach through a thin wall.
  const valueAt = depth
    ? samplerOf(axes, new Outline(axes, depth).continued(values), 2)
    : samplerOf(axes, values, 4);
  if (space.isShell) return halves(space, valueAt);
  const marginAt: Sampler = depth ? samplerOf(axes, depth, 2) : (at) => space.marginAt(NUMBERS, at);
  const { frame } = space;
  const middle = frame.map(({ from, to }) => (from + to) / 2);
  return (frame.length === 2 ? [2] : [2, 1, 0]).map((cut) => {
    const [a, b] = [0, 1, 2].filter((k) => k !== cut);
    const point = [...middle];
    return {
      label: frame[cut] && `${frame[cut].name} = ${brief(middle[cut])}`,
      across: scaleOf(frame[a]),
      up: scaleOf(frame[b]),
      sample(across, up) {
        [point[a], point[b]] = [across, up];
        const at = space.coordinatesOf(NUMBERS, point);
        return [valueAt(at), marginAt(at)];
      },
    };
  });
}
