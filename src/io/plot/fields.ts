/** A field as panels: a curve in 1-D, a heat map in 2-D, and three middle slices in 3-D. */
import { PNG } from 'pngjs';
import { brief } from '../../errors.js';
import type { GridData } from '../../solve/steady/result.js';
import { isToScale } from '../../view/axis.js';
import { channelsOf, colourAt, CURVE_COLOURS } from '../../view/colours.js';
import type { Range } from '../../view/ticks.js';
import { element } from '../markup.js';
import { type Panel, pathThrough, type Scale, stroke } from './figure.js';

type Axis = GridData['axes'][number];

export interface GridField {
  readonly name: string;
  readonly values: Float64Array;
  readonly axes: readonly Axis[];
}

const SHADES = 256;
/** A longer or flatter domain than this is stretched. */
const EXTREME_ASPECT = 4;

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
  const colour = (level: number): string => colourAt('viridis', level);
  const draw: Panel['draw'] = ({ width, height }) => {
    const shades = Array.from({ length: SHADES }, (_, k) => [
      ...channelsOf(colour(k / (SHADES - 1))),
      255,
    ]);
    const [image, columns] = [new PNG({ width, height }), positions(axes[0], width)];
    positions(axes[1], height).forEach(([j, t], row) => {
      columns.forEach(([i, s], column) => {
        const value =
          (1 - t) * ((1 - s) * valueAt(i, j) + s * valueAt(i + 1, j)) +
          t * ((1 - s) * valueAt(i, j + 1) + s * valueAt(i + 1, j + 1));
        const shade =
          shades[Math.round(((SHADES - 1) * (value - range[0])) / (range[1] - range[0]))];
        if (shade) image.data.set(shade, 4 * ((height - 1 - row) * width + column));
      });
    });
    const png = PNG.sync.write(image, { filterType: 1, deflateLevel: 1 }).toString('base64');
    return [
      element('image', {
        width,
        height,
        href: `data:image/png;base64,${png}`,
        'image-rendering': 'optimizeSpeed',
      }),
    ];
  };
  return { heading, across, up, aspect, bar: { range, colour }, draw };
}

export function fieldPanels(field: GridField, caption?: string): Panel[] {
  const { name, values, axes } = field;
  const heading = (...more: string[]): string =>
    [name, ...more, caption].filter(Boolean).join(', ');
  if (axes.length === 1) return [curve(field, heading())];
  const [range, [nx, ny]] = [rangeOf(values), axes.map(({ nodes }) => nodes.length)];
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
