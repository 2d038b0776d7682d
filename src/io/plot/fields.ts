/** A field as panels: a curve in 1-D, a heat map in 2-D, and three middle slices in 3-D. */
import { PNG } from 'pngjs';
import { brief } from '../../errors.js';
import { clamp, isToScale } from '../../view/axis.js';
import { channelsOf, colourAt, CURVE_COLOURS } from '../../view/colours.js';
import type { Range } from '../../view/ticks.js';
import { element } from '../markup.js';
import { type Grid, spaceOf } from '../write/grid.js';
import { type Area, type Panel, pathThrough, type Scale, stroke } from './figure.js';
import { type Section, sectionsOf } from './shapes.js';

type Axis = Grid['axes'][number];

export interface GridField extends Grid {
  readonly name: string;
  readonly values: Float64Array;
}

const SHADES = 256;
/** A longer or flatter domain than this is stretched. */
const EXTREME_ASPECT = 4;
/** The same for a shape, which stretching would falsify. */
const EXTREME_SHAPE = 16;

const scaleOf = ({ name, nodes }: Axis): Scale => ({ name, range: [nodes[0], nodes.at(-1)!] });

/** Of the finite values. A constant field gets some room either side. */
function rangeOf(values: Float64Array): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (high - low > 1e-12 * Math.abs(high)) return [low, high];
  const middle = Number.isFinite(low) ? low : 0;
  const room = Math.abs(middle) / 10 || 1;
  return [middle - room, middle + room];
}

function curve({ name, values, axes: [axis] }: GridField, heading: string): Panel {
  const [low, high] = rangeOf(values);
  const room = (high - low) / 20;
  return {
    ...{ heading, across: scaleOf(axis), aspect: 0.6 },
    up: { name, range: [low - room, high + room] },
    draw({ x, y, width }) {
      const points = Array.from(values, (value, k) => [x(axis.nodes[k]), y(value)]);
      const path = pathThrough(points.filter((point) => Number.isFinite(point[1])));
      return [
        stroke(`M0 ${y(0)}h${width}`, '#ccc'),
        stroke(path, CURVE_COLOURS[0], { 'stroke-width': 2, 'stroke-linejoin': 'round' }),
      ];
    },
  };
}

/** For each pixel along an axis, the node before it and the share of the way to the next. */
function positions({ nodes }: Axis, pixels: number): [number, number][] {
  let node = 0;
  return Array.from({ length: pixels }, (_, pixel) => {
    const x = nodes[0] + ((nodes.at(-1)! - nodes[0]) * (pixel + 0.5)) / pixels;
    while (node < nodes.length - 2 && nodes[node + 1] <= x) node++;
    return [node, (x - nodes[node]) / (nodes[node + 1] - nodes[node])];
  });
}

const colour = (level: number): string => colourAt('viridis', level);

/** `pixelAt` counts rows from the bottom. It gives a value, and the share of the pixel that shows it. */
function image(
  { width, height }: Area,
  [low, high]: Range,
  pixelAt: (column: number, row: number) => readonly [value: number, cover: number],
): string {
  const shades = Array.from({ length: SHADES }, (_, k) => channelsOf(colour(k / (SHADES - 1))));
  const picture = new PNG({ width, height });
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const [value, cover] = pixelAt(column, row);
      if (!(Number.isFinite(value) && cover > 0)) continue;
      const at = 4 * ((height - 1 - row) * width + column);
      const shade = Math.round(((SHADES - 1) * (value - low)) / (high - low));
      picture.data.set(shades[clamp(shade, 0, SHADES - 1)], at);
      picture.data[at + 3] = Math.round(255 * Math.min(cover, 1));
    }
  }
  const png = PNG.sync.write(picture, { filterType: 1, deflateLevel: 1 }).toString('base64');
  return element('image', {
    width,
    height,
    href: `data:image/png;base64,${png}`,
    'image-rendering': 'optimizeSpeed',
  });
}

function sectionMap({ across, up, sample, marks }: Section, range: Range, heading: string): Panel {
  const [wide, tall] = [across, up].map(({ range: [from, to] }) => to - from);
  const draw: Panel['draw'] = (area) => {
    const [dx, dy] = [wide / area.width, tall / area.height];
    const pixel = Math.min(Math.abs(dx), dy);
    const picture = image(area, range, (column, row) => {
      const [x, y] = [across.range[0] + (column + 0.5) * dx, up.range[0] + (row + 0.5) * dy];
      const [value, margin] = sample(x, y);
      return [value, 0.5 + margin / pixel];
    });
    return [picture, ...(marks?.(area) ?? [])];
  };
  const aspect = clamp(Math.abs(tall / wide), 1 / EXTREME_SHAPE, EXTREME_SHAPE);
  return { heading, across, up, aspect, bar: { range, colour }, draw };
}

function heatMap(
  axes: readonly Axis[],
  valueAt: (i: number, j: number) => number,
  range: Range,
  heading: string,
): Panel {
  const [across, up] = axes.map(scaleOf);
  const natural = (up.range[1] - up.range[0]) / (across.range[1] - across.range[0]);
  const extents = [across, up].map(({ name, range: [from, to] }) => ({ name, from, to }));
  const aspect = isToScale(extents)
    ? Math.min(Math.max(natural, 1 / EXTREME_ASPECT), EXTREME_ASPECT)
    : 1;
  const draw: Panel['draw'] = (area) => {
    const [columns, rows] = [positions(axes[0], area.width), positions(axes[1], area.height)];
    return [
      image(area, range, (column, row) => {
        const [[i, s], [j, t]] = [columns[column], rows[row]];
        const value =
          (1 - t) * ((1 - s) * valueAt(i, j) + s * valueAt(i + 1, j)) +
          t * ((1 - s) * valueAt(i, j + 1) + s * valueAt(i + 1, j + 1));
        return [value, 1];
      }),
    ];
  };
  return { heading, across, up, aspect, bar: { range, colour }, draw };
}

export function fieldPanels(field: GridField, caption?: string): Panel[] {
  const { name, values, axes } = field;
  const heading = (...more: (string | undefined)[]): string =>
    [name, ...more, caption].filter(Boolean).join(', ');
  if (axes.length === 1) return [curve(field, heading())];
  const [range, [nx, ny]] = [rangeOf(values), axes.map(({ nodes }) => nodes.length)];
  if (field.depth || spaceOf(field).isCurved) {
    return sectionsOf(field, values).map((part) => sectionMap(part, range, heading(part.label)));
  }
  if (axes.length === 2) return [heatMap(axes, (i, j) => values[i + nx * j], range, heading())];
  const strides = [1, nx, nx * ny];
  return [2, 1, 0].map((cut) => {
    const [a, b] = [0, 1, 2].filter((axis) => axis !== cut);
    const middle = axes[cut].nodes.length >> 1;
    const valueAt = (i: number, j: number): number =>
      values[i * strides[a] + j * strides[b] + middle * strides[cut]];
    return heatMap(
      [axes[a], axes[b]],
      valueAt,
      range,
      heading(`${axes[cut].name} = ${brief(axes[cut].nodes[middle])}`),
    );
  });
}
