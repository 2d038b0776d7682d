/** A spectrum, times a step, over a scheme's stability region. */
import type { Complex } from '../../linalg/complex.js';
import { CURVE_COLOURS } from '../../view/colours.js';
import { element } from '../markup.js';
import { type Panel, pathThrough, stroke } from './figure.js';

export function spectrumPanel(
  heading: string,
  outline: readonly Complex[],
  eigenvalues: readonly Complex[],
  step: number,
): Panel {
  const points = eigenvalues.map(({ re, im }) => ({ re: re * step, im: im * step }));
  const all = [...outline, ...points];
  const [left, right] = [Math.min, Math.max].map((pick) => pick(...all.map(({ re }) => re)));
  // The same scale both ways, so that the region keeps its shape.
  const half = 1.08 * Math.max((right - left) / 2, ...all.map(({ im }) => Math.abs(im)));
  const middle = (left + right) / 2;
  const [region, dot] = CURVE_COLOURS;
  return {
    heading,
    across: { name: 'Re λ dt', range: [middle - half, middle + half] },
    up: { name: 'Im λ dt', range: [-half, half] },
    aspect: 1,
    draw: ({ x, y, width, height }) => [
      stroke(`M0 ${y(0)}h${width}M${x(0)} 0v${height}`, '#ccc'),
      stroke(`${pathThrough(outline.map(({ re, im }) => [x(re), y(im)]))}Z`, region, {
        fill: region,
        'fill-opacity': 0.15,
      }),
      ...points.map(({ re, im }) => element('circle', { cx: x(re), cy: y(im), r: 2.5, fill: dot })),
    ],
  };
}
