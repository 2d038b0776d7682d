/** The stochastic heat equation against its closed forms. Each bound is four standard errors, and the seeds are fixed. */
import { expect } from 'vitest';
import { solve } from '../support/solve.js';

export const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** Lines along x that nothing joins: each has a cell of width 1 along y, so each is one sample. */
export const samples = (count, length, points, more) => ({
  domain: { x: [0, length], y: [0, count] },
  periodic: ['x', 'y'],
  initial: 'u = 0',
  grid: { points: [points, count] },
  ...more,
});

/** u_t = u_xx − u + √2 ξ has the spectrum 1/(1 + k²) once it has settled. */
export async function checkSpectrum(count, points, options) {
  const length = 8;
  const { fields } = await solve(
    samples(count, length, points, {
      equations: 'u_t = u_xx - u + sqrt(2) noise()',
      time: { end: 3, step: (length / points) ** 2 / 4 },
    }),
    options,
  );
  const powersAt = (mode) =>
    Array.from({ length: count }, (_, line) => {
      const own = fields.u.subarray(line * points, (line + 1) * points);
      const part = (wave) => mean(own.map((u, j) => u * wave((2 * Math.PI * mode * j) / points)));
      return length * (part(Math.cos) ** 2 + part(Math.sin) ** 2);
    });
  const exact = (mode) => 1 / (1 + ((2 * Math.PI * mode) / length) ** 2);
  for (let mode = 1; mode <= points / 4; mode *= 2)
    expect(Math.abs(mean(powersAt(mode)) / exact(mode) - 1)).toBeLessThan(4 / Math.sqrt(count));
}

/** Between walls the variance tends to x(1 − x)/2. The waves that a grid lacks have h/π² of it. */
export async function checkVariance(count, points, options) {
  const { fields } = await solve(
    samples(count, 1, points, {
      ...{ periodic: ['y'], boundary: { all: 'u = 0' } },
      equations: 'u_t = u_xx + noise()',
      time: { end: 0.3, step: 1 / (4 * (points - 1) ** 2) },
    }),
    options,
  );
  const middle = fields.u.filter((_, node) => node % points === (points - 1) / 2);
  const held = 0.125 - 1 / ((points - 1) * Math.PI ** 2);
  expect(Math.abs(mean(middle.map((u) => u * u)) / held - 1)).toBeLessThan(
    4 * Math.sqrt(2 / count),
  );
}
