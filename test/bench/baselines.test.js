/** The solvers that we are timed against give right answers. */
import { expect, test } from 'vitest';
import {
  brusselator,
  burgersDifferences,
  burgersExact,
  onGrid,
} from '../../bench/baselines/solver.js';
import { requestDevice } from '../../src/node/index.js';
import { galleryProblem, largest, solve } from '../support/solve.js';

async function run(making, steps, step) {
  const solver = await making;
  const u = await solver.run(steps, step);
  solver.dispose();
  return u;
}

const apart = (a, b) => largest(a.map((value, k) => value - b[k]));

test('the differences for Burgers are of second order', async () => {
  const errorOn = async (points) => {
    const u = await run(burgersDifferences(await requestDevice('llvmpipe'), points), 100, 0.01);
    return apart(
      u,
      onGrid(points, (x, y) => burgersExact(x, y, 1)[0]),
    );
  };
  expect(Math.log2((await errorOn(33)) / (await errorOn(65)))).toBeCloseTo(2, 0);
});

test.each([
  ['dense', 1e-5],
  ['five-point', 2e-3],
])('the %s Brusselator agrees with ours', async (kind, bound) => {
  const initial = ['u = 3 + 0.1 cos(pi x/16) cos(3pi y/64)', 'v = 3'];
  const ours = await solve(galleryProblem('brusselator-turing', { initial }), {
    points: 64,
    step: 0.02,
    end: 0.4,
  });
  const theirs = await run(brusselator(await requestDevice('llvmpipe'), 64, kind), 20, 0.02);
  expect(apart(theirs, ours.fields.u)).toBeLessThan(bound);
});
