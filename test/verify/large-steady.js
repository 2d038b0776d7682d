/** Large steady problems that take too long for the default tests. docs/large.md quotes them. */
import { expect, test } from 'vitest';
import { requestDevice, solve } from '../../src/node/index.js';
import { ADAPTERS, distance } from '../support/solve.js';

const SQUARE = { x: [0, 1], y: [0, 1] };
const ONCE = { estimate: false };
const plane = (equations, points, more) => ({
  ...{ domain: SQUARE, equations, grid: { points, basis: 'cubic' } },
  boundary: { all: more?.exact ? 'exact' : 'u = 0' },
  ...more,
});

test('cells are of fourth order, in as many evaluations on any grid', async () => {
  const results = [];
  for (const points of [81, 161, 321]) {
    const equation = 'div((1 + x y) grad(u)) = exp(3 x + 3 y) (18 + 18 x y + 3 x + 3 y)';
    results.push(await solve(plane(equation, points, { exact: 'u = exp(3 x + 3 y)' }), ONCE));
  }
  const errors = results.map((result) => result.errors.u.max);
  for (const k of [0, 1]) expect(Math.log2(errors[k] / errors[k + 1])).toBeGreaterThan(3.8);
  for (const { iterative } of results) expect(iterative.evaluations).toBeLessThanOrEqual(15);
});

// The sweeps have a direction, so an iteration that stops short breaks the symmetry.
test.each([
  [1e4, 45],
  [1e8, 100],
  [1e12, 300],
])('islands at a contrast of %d keep their symmetry', async (contrast, evaluations) => {
  const define = { k: `1 + ${contrast}*step(sin(17 x) sin(17 y) - 0.5)` };
  const { fields, iterative } = await solve(plane('div(k grad(u)) = -1', 121, { define }), ONCE);
  const u = fields.u.map((_, p) => fields.u[(p % 121) * 121 + Math.floor(p / 121)]);
  expect(distance({ fields: { u } }, { fields })).toBeLessThan(1e-9);
  expect(iterative.evaluations).toBeLessThanOrEqual(evaluations);
});

test("ions at a charged wall take Boltzmann's distribution, in SI units", async () => {
  const equations = [
    '-7e-10 lap(V) = 1.6e-19 (p - n)',
    'div(grad(p) + 40 p grad(V)) = 0',
    'div(grad(n) - 40 n grad(V)) = 0',
  ];
  const boundary = {
    all: ['V_n = 0', 'p_n = 0', 'n_n = 0'],
    xmin: ['V = 0.05', 'p_x + 40 p V_x = 0', 'n_x - 40 n V_x = 0'],
    xmax: ['V = 0', 'p = 6e24', 'n = 6e24'],
  };
  const domain = { x: [0, 1e-8], y: [0, 1e-8] };
  const { fields } = await solve(plane(equations, [81, 25], { domain, boundary }), ONCE);
  expect(fields.p[0] / 6e24 / Math.exp(-2)).toBeCloseTo(1, 3);
  expect(fields.n[0] / 6e24 / Math.exp(2)).toBeCloseTo(1, 3);
});

test.each(ADAPTERS)('%s, refined, agrees with the CPU on a nonlinear problem', async (adapter) => {
  const problem = plane('lap(u) + 6.5 exp(u) = 0', 200);
  const onGpu = await solve(problem, { ...ONCE, device: await requestDevice(adapter) });
  expect(onGpu.iterative.backend).toBe('gpu');
  expect(distance(onGpu, await solve(problem, ONCE))).toBeLessThan(1e-9);
});

test("a cube's eigenvalues come three times each", async () => {
  const { eigenvalues, estimate } = await solve(
    plane('lap(u) + L u = 0', 33, {
      domain: { ...SQUARE, z: [0, 1] },
      eigenvalue: { name: 'L', count: 7 },
    }),
  );
  [3, 6, 6, 6, 9, 9, 9].forEach((exact, k) => {
    const error = Math.abs(eigenvalues[k].re - exact * Math.PI ** 2);
    expect(error).toBeLessThan(Math.min(1e-4 * eigenvalues[k].re, 2 * estimate.eigenvalues[k]));
  });
});

test('a slanting front reaches its accuracy on a grid beyond the direct solver', async () => {
  const { errors, estimate, iterative } = await solve(
    plane('lap(u) = -14400*tanh(60 (x - y))/cosh(60 (x - y))^2', undefined, {
      exact: 'u = tanh(60 (x - y))',
      grid: { accuracy: 1e-4 },
    }),
  );
  expect(iterative).toBeDefined();
  expect(estimate.converged).toBe(true);
  expect(errors.u.max).toBeLessThan(2e-4);
});
