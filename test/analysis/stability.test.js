import { expect, test } from 'vitest';
import { analyseStability } from '../../src/analysis/stability.js';
import { openSource } from '../../src/model/source.js';
import { solve, withSolution } from '../support/solve.js';

const analyse = (problem, options) => analyseStability(openSource(problem, options));
const limitOf = (report, name) => report.schemes.find(({ scheme }) => scheme === name).largestStep;

test('the slowest modes of a rod are the exact ones, whatever its ends', async () => {
  const rod = (boundary) => withSolution('x', ['u_t = u_xx'], ['u = 0'], { boundary });
  const slowest = async (boundary, options) =>
    (await analyse(rod(boundary), options)).eigenvalues.at(-1).re;
  expect(await slowest({ all: 'u = 0' }, { points: 41 })).toBeCloseTo(-(Math.PI ** 2), 4);
  // The first root of k tan k = 1.
  const robin = { xmin: 'u_x = 0', xmax: 'u_x + u = 0' };
  expect(await slowest(robin, { points: 41 })).toBeCloseTo(-(0.860333589 ** 2), 6);
  expect(await slowest(robin, { points: 16, basis: 'polynomial' })).toBeCloseTo(
    -(0.860333589 ** 2),
    8,
  );
});

test('a reaction is linearised about the initial state', async () => {
  const problem = withSolution('x', ['u_t = u_xx + u^3'], ['u = 2'], { periodic: ['x'] });
  const { growth, warnings } = await analyse(problem, { points: 16 });
  expect(growth).toBeCloseTo(12, 8);
  expect(warnings).toEqual([expect.stringMatching(/grows at the rate 12/)]);
});

test('constraints and operators on the time derivative are built in', async () => {
  const slowest = async (equations, exact) =>
    (await analyse(withSolution('x', equations, exact), { points: 41 })).eigenvalues.at(-1).re;
  const square = Math.PI ** 2;
  expect(await slowest('u_t - u_xxt = u_xx', 'u = 0')).toBeCloseTo(-square / (1 + square), 5);
  expect(await slowest(['u_t = u_xx + w', 'w_xx = -u'], ['u = 0', 'w = 0'])).toBeCloseTo(
    1 / square - square,
    4,
  );
});

test('the largest step is where a run turns unstable', async () => {
  const wave = withSolution('x', ['u_tt = u_xx'], ['u = 0'], {
    initial: ['u = random() x (1 - x)', 'u_t = 0'],
  });
  const report = await analyse(wave, { points: 21 });
  const step = limitOf(report, 'rk4');
  expect(step * report.radius).toBeCloseTo(2.828, 2);
  const run = (share) => solve(wave, { points: 21, scheme: 'rk4', step: share * step, end: 40 });
  expect((await run(0.99)).error).toBeLessThan(1);
  await expect(run(1.03)).rejects.toThrow(/blew up/);
});

test('too many unknowns are refused at once', () =>
  expect(analyse(withSolution('xy', ['u_t = lap(u)'], ['u = 0']), { points: 100 })).rejects.toThrow(
    /largest that fits is 36×36/,
  ));
