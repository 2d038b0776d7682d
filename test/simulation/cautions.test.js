/** Problems that would run to a wrong answer without a word. */
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { using } from '../support/solve.js';

const rod = (equations, initial, more) => ({
  domain: { x: [0, 1] },
  equations,
  initial,
  boundary: { all: 'u = 0' },
  time: { end: 0.1 },
  ...more,
});

const warningsOf = (problem, options) => using(problem, options, ({ warnings }) => warnings);
const needle = (at) => `exp(-(1000(x - ${at}))^2)`;

test.each([
  [
    'a flat peak under the p-Laplacian',
    rod('u_t = 2 abs(u_x) u_xx', 'u = sin(pi x)'),
    /degenerate/,
  ],
  [
    'a cold rod that conducts as u³',
    rod('u_t = u^3 u_xx + 3 u^2 u_x^2', 'u = 0'),
    /degenerate.*as a flux/,
  ],
  [
    'a source that moves between the nodes',
    rod(`u_t = u_xx + ${needle('0.5 - t')}`, 'u = 0'),
    /narrower.*near x = 0\.[56].*not to be trusted/,
  ],
  [
    'a needle that no diffusion spreads',
    rod('u_tt = u_xx', [`u = ${needle(0.503)}`, 'u_t = 0']),
    /narrower.*near x = 0\.50/,
  ],
])('%s gets a warning', async (_, problem, message) => {
  expect(await warningsOf(problem)).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['a conductivity that vanishes only at the ends', rod('u_t = dx(u u_x)', 'u = sin(pi x)')],
  ['a cold rod whose flux is written as one', rod('u_t = dx(u^3 u_x)', 'u = 0')],
  ['a block of heat', rod('u_t = u_xx', 'u = step(x - 0.3) - step(x - 0.6)')],
  ['a source between two nodes', rod(`u_t = u_xx + ${needle(0.503)}`, 'u = 0')],
  ['a needle of heat', rod('u_t = u_xx', `u = ${needle(0.503)}`)],
  ['a singular coefficient', rod('u_t = u_xx + u_x/x', 'u = sin(pi x)^2')],
  [
    'the tail of a wavelet at the boundary',
    rod('u_t = u_xx', 'u = 0', { boundary: { all: 'u = exp(-(80(t - 0.05))^2)' } }),
  ],
])('%s gets none', async (_, problem) => {
  expect(await warningsOf(problem)).toEqual([]);
});

test.each([
  [1e-36, 1, /u is too small for float32/],
  [1e26, 1e-6, /derivative of u may overflow float32/],
])('a field of size %d over the length %d does not suit float32', async (size, length, message) => {
  const problem = rod(`u_t = ${length ** 2} u_xx`, `u = ${size} sin(pi x/${length})`, {
    domain: { x: [0, length] },
  });
  expect(await warningsOf(problem, { on: 'llvmpipe' })).toContainEqual(
    expect.stringMatching(message),
  );
  expect(await warningsOf(problem)).toEqual([]);
});

test('a grid that cannot fit is refused before anything is sampled on it', async () => {
  const plate = rod('u_t = dx(u u_x) + u_yy', 'u = 1 + x', { domain: { x: [0, 1], y: [0, 1] } });
  await expect(warningsOf(plate, { points: 100_000 })).rejects.toThrow(InputError);
});
