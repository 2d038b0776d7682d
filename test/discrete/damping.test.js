/** Waves as first-order systems, between walls. */
import { expect, test } from 'vitest';
import { slowTest } from '../support/slow.js';
import { distance, solve, withSolution } from '../support/solve.js';

const pipe = (boundary, k, end) =>
  withSolution(
    'x',
    ['p_t + c^2 v_x = 0', 'v_t + p_x = 0'],
    [`p = cos(${k} x) cos(${k} c t)`, `v = sin(${k} x) sin(${k} c t)/c`],
    { parameters: { c: 3 }, boundary, time: { end, tolerance: 1e-8 } },
  );

slowTest.each([
  ['closed', { all: 'v = 0' }, 'pi'],
  ['open at one end', { xmin: 'v = 0', xmax: 'p = 0' }, '1.5pi'],
])(
  'a standing wave in a pipe that is %s outlasts sixty crossings, to fourth order',
  async (_, boundary, k) => {
    const [coarse, fine] = [
      await solve(pipe(boundary, k, 20.1), { points: 21 }),
      await solve(pipe(boundary, k, 20.1), { points: 41 }),
    ];
    expect(fine.error).toBeLessThan(1e-3);
    expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(3.8);
  },
);

test('a cavity keeps its mode, and the GPU agrees', async () => {
  const cavity = withSolution(
    'xy',
    ['E_t = H_x - G_y', 'G_t = -E_y', 'H_t = E_x'],
    [
      'E = sin(pi x) sin(pi y) cos(w t)',
      'G = -pi/w * sin(pi x) cos(pi y) sin(w t)',
      'H = pi/w * cos(pi x) sin(pi y) sin(w t)',
    ],
    { parameters: { w: 'sqrt(2) pi' }, boundary: { all: 'E = 0' }, grid: { points: [23, 19] } },
  );
  expect((await solve(cavity, { end: 15 })).error).toBeLessThan(2e-3);
  const options = { end: 0.5, step: 0.02 };
  const onGpu = await solve(cavity, { ...options, on: 'llvmpipe' });
  expect(distance(onGpu, await solve(cavity, options))).toBeLessThan(2e-6);
});
