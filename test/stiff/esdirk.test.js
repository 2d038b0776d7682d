/** The implicit scheme on Newton-Krylov, against exact solutions and the other schemes. */
import { expect, test } from 'vitest';
import { NumericalError, resumeSimulation, saveCheckpoint } from '../../src/node/index.js';
import { slowTest } from '../support/slow.js';
import { distance, solve, using, withSolution } from '../support/solve.js';

const scheme = 'esdirk4';
const insulated = (equations, initial, end, points) => ({
  domain: { x: [0, 1], y: [0, 1] },
  ...{ equations, initial, time: { end }, grid: { points } },
  boundary: { all: initial.map((text) => `${text[0]}_n = 0`) },
});

/** A reaction near its balance, a million times faster than the diffusion. */
const REACTION = insulated(
  ['a_t = 0.1 lap(a) - 1e6 (a^2 - b)', 'b_t = 0.01 lap(b) + 1e6 (a^2 - b)'],
  ['a = 1 + 0.5 cos(pi x) cos(pi y)', 'b = (1 + 0.5 cos(pi x) cos(pi y))^2'],
  0.5,
  [9, 8],
);

test('it is of fourth order on nonlinear diffusion', async () => {
  // Boundary data that move would cost a stiff problem part of an order.
  const problem = withSolution(
    'x',
    'u_t = u (u_xx + u - 2 exp(sin(t))) + u cos(t)',
    'u = (2 + cos(x)) exp(sin(t))',
    {
      domain: { x: [0, '2 pi'] },
      periodic: ['x'],
      time: { end: 0.5, tolerance: 1e-11 },
      grid: { points: 32, basis: 'fourier' },
    },
  );
  const [coarse, fine] = await Promise.all(
    [1 / 40, 1 / 80].map((step) => solve(problem, { scheme, step })),
  );
  expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(3.7);
});

test.each([
  ['a fast reaction', REACTION],
  [
    'two materials, ten thousand times apart',
    insulated(
      ['u_t = div((1e-3 + 10 step(x - 0.5)) grad(u))'],
      ['u = cos(3 pi x) cos(pi y)'],
      2,
      [17, 9],
    ),
  ],
  [
    'nonlinear diffusion',
    insulated(['u_t = div(exp(4u) grad(u))'], ['u = cos(pi x) cos(pi y)'], 0.05, 11),
  ],
  [
    'a beam',
    {
      domain: { x: [0, 1] },
      equations: 'w_tt + w_t + (1 + x) w_xxxx = 0',
      initial: ['w = sin(pi x)^6', 'w_t = 0'],
      boundary: { all: ['w = 0', 'w_x = 0'] },
      grid: { points: 15, basis: 'polynomial' },
      time: { end: 0.05 },
    },
  ],
])('it agrees with radau on %s', async (_, problem) => {
  const reference = await solve(problem, { scheme: 'radau', tolerance: 1e-7 });
  expect(distance(await solve(problem, { scheme }), reference)).toBeLessThan(5e-5);
});

slowTest('auto takes it on the GPU for a fast reaction', async () => {
  const gpu = await solve(REACTION, { on: 'llvmpipe' });
  expect([gpu.scheme, gpu.warnings]).toEqual([scheme, []]);
  expect(gpu.evaluations).toBeLessThan(3000);
  expect(distance(gpu, await solve(REACTION, { scheme }))).toBeLessThan(5e-5);
});

test('auto takes it where factors would be too large, and a resumed run repeats it', () =>
  using(REACTION, { points: 25 }, async (simulation) => {
    await simulation.advance(0.1);
    const resumed = await resumeSimulation(await saveCheckpoint(simulation));
    for (const own of [simulation, resumed]) await own.advance(0.2);
    expect(simulation.status.scheme).toBe(scheme);
    expect(resumed.status).toEqual(simulation.status);
    expect(await resumed.read('a')).toEqual(await simulation.read('a'));
    resumed.dispose();
  }));

test('a stage with no solution is a numerical error, with its residual', async () => {
  const problem = {
    domain: { x: [0, 1] },
    equations: 'u_t = u^2',
    initial: 'u = 1',
    time: { end: 4 },
  };
  const failure = await solve(problem, { scheme, step: 4, points: 9 }).catch((error) => error);
  expect(failure).toBeInstanceOf(NumericalError);
  expect(failure.message).toMatch(
    /could not solve for u after t = 0: .* residual is \d.*smaller step/,
  );
  await expect(solve(problem, { scheme, points: 9 })).rejects.toThrow(/t = (1|0\.9999)/);
});
