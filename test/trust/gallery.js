/** The estimate against the true error, on the problems in time whose solutions are known. */
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { solve } from '../../src/node/index.js';
import { galleryProblem } from '../support/solve.js';

/** The gallery's problems in time that give every field exactly. */
export const EXACT_IDS = readdirSync(new URL('../../demos/problems', import.meta.url))
  .map((name) => name.replace('.yaml', ''))
  .filter((id) => galleryProblem(id).time && galleryProblem(id).exact);

/** For each field, the estimate over the true error. Errors that are only rounding are left out. */
export async function ratiosOf(problem, options) {
  const { errors, estimate, fields, verdict } = await solve(problem, {
    backend: 'cpu',
    ...options,
  });
  const size = Math.max(
    ...Object.values(fields).map((values) => values.reduce((a, b) => Math.max(a, Math.abs(b)), 0)),
  );
  return Object.entries(errors)
    .filter(([, { max }]) => max > 1e-12 * size)
    .map(([name, { max }]) => ({
      ratio: estimate.fields[name] / max,
      isDisowned: /not to be trusted/i.test(verdict),
    }));
}

const between = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 1000 })).map((k) => low + ((high - low) * k) / 1000);
const oneOf = (...values) => fc.noBias(fc.constantFrom(...values));

/** A travelling wave, with the source that makes it solve an equation of advection, diffusion and reaction. */
export const MANUFACTURED = fc
  .record({
    ...{ k: between(2, 12), m: between(1, 6), w: between(0, 20), v: between(-2, 2) },
    ...{ D: between(0.02, 0.5), b: between(0, 2), level: oneOf(0, 300) },
    axes: oneOf('x', 'x', 'xy'),
    points: oneOf(21, 25, 32, 41),
    basis: oneOf('cubic', 'cubic', 'quintic', 'polynomial'),
    wall: oneOf('exact', 'u_x = exact', 'u_x - u = exact'),
    scheme: oneOf('auto', 'auto', 'rkc2', 'rk4'),
  })
  .map(({ axes, points, basis, wall, scheme, ...parameters }) => {
    const isFlat = axes === 'x';
    return {
      parameters,
      define: { phase: isFlat ? 'k x - w t' : 'k x + m y - w t', K: isFlat ? 'k^2' : 'k^2 + m^2' },
      domain: Object.fromEntries([...axes].map((name) => [name, [0, 1]])),
      equations:
        'u_t + v u_x = D lap(u) - b (u - level)^3 + (v k - w) cos(phase) + D K sin(phase) + b sin(phase)^3',
      exact: 'u = level + sin(phase)',
      initial: 'exact',
      boundary: { all: 'exact', xmin: wall },
      grid: { basis, points: basis === 'polynomial' ? 4 + (points >> 2) : points },
      time: { end: 0.2, scheme },
    };
  });
