/** A field as an image: a curve in 1-D, a heat map in 2-D, and the middle slice in 3-D. */
import { interpolateViridis } from 'd3-scale-chromatic';
import type { AxisInfo } from '../simulation/types.js';
import type { Image } from './png.js';

const SIZE = 768;

/** For each pixel along an axis, the node before it and the share of the way to the next. */
function positions({ nodes }: AxisInfo, pixels: number): [number, number][] {
  let node = 0;
  return Array.from({ length: pixels }, (_, pixel) => {
    const x = nodes[0] + ((nodes[nodes.length - 1] - nodes[0]) * pixel) / (pixels - 1);
    while (node < nodes.length - 2 && nodes[node + 1] < x) node++;
    return [node, (x - nodes[node]) / (nodes[node + 1] - nodes[node])];
  });
}

export function pictureOf(values: Float64Array, axes: readonly AxisInfo[]): Image {
  const [nx, ny = 1, nz = 1] = axes.map(({ nodes }) => nodes.length);
  const slice = values.subarray(nx * ny * (nz >> 1), nx * ny * ((nz >> 1) + 1));
  const low = slice.reduce((a, b) => Math.min(a, b));
  const range = slice.reduce((a, b) => Math.max(a, b)) - low || 1;
  const [lengthX, lengthY = lengthX / 2] = axes.map(({ from, to }) => to - from);
  const [width, height] = [lengthX, lengthY].map((length) =>
    Math.max(16, Math.round((SIZE * length) / Math.max(lengthX, lengthY))),
  );
  const rgb = new Uint8Array(3 * width * height).fill(255);
  const colours = Array.from({ length: 256 }, (_, k) =>
    Buffer.from(interpolateViridis(k / 255).slice(1), 'hex'),
  );
  const plot = (x: number, y: number, level: number): void =>
    rgb.set(colours[Math.round(255 * level)], 3 * ((height - 1 - y) * width + x));
  const columns = positions(axes[0], width);
  const levelAt = (x: number, row: number): number => {
    const [node, share] = columns[x];
    return (
      ((1 - share) * slice[row * nx + node] + share * slice[row * nx + node + 1] - low) / range
    );
  };
  if (axes.length === 1) {
    const heights = columns.map((_, x) => Math.round(8 + (height - 17) * levelAt(x, 0)));
    heights.forEach((y, x) => {
      const next = heights[x + 1] ?? y;
      for (let k = Math.min(y, next); k <= Math.max(y, next) + 1; k++) plot(x, k, 0.25);
    });
  } else {
    positions(axes[1], height).forEach(([row, share], y) => {
      for (let x = 0; x < width; x++)
        plot(x, y, (1 - share) * levelAt(x, row) + share * levelAt(x, row + 1));
    });
  }
  return { width, height, rgb };
}
