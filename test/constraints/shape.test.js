/** Constraints and flows on a shape, against exact solutions. The cylinder in a channel is in test/verify/shape-flow.js. */
import { describe, expect, test } from 'vitest';
import { resumeSimulation, saveCheckpoint } from '../../src/node/index.js';
import { slowTest } from '../support/slow.js';
import { largest, solve, using } from '../support/solve.js';

const DISC = { rim: 'x^2 + y^2 < 1' };
const RING = { ...DISC, hole: '(x - 0.2)^2 + (y - 0.1)^2 > 0.09' };
const NO_SLIP = ['u = 0', 'v = 0'];

const onShape = (shape, more) => ({
  domain: { x: [-1.1, 1.1], y: [-1.1, 1.1] },
  shape,
  initial: 'exact',
  boundary: { all: 'exact' },
  grid: { points: 21 },
  time: { end: 0.1 },
  ...more,
});

const flow = (shape, more, parameters) =>
  onShape(shape, {
    parameters: { rho: 1, mu: 0.05, g: 0, ...parameters },
    equations: [
      'rho (u_t + u u_x + v u_y) = -p_x + mu lap(u)',
      'rho (v_t + u v_x + v v_y) = -p_y + mu lap(v) - rho g',
      'u_x + v_y = 0',
    ],
    ...more,
  });

async function ordersOf(problem) {
  const [coarse, fine] = [
    await solve(problem, { points: 25 }),
    await solve(problem, { points: 49 }),
  ];
  expect(fine.warnings).toEqual([]);
  return (name) => Math.log2(coarse.errors[name].max / fine.errors[name].max);
}

const inside = (values) => values.filter((value) => !Number.isNaN(value));

describe('a constraint', () => {
  const WAVE = 'exp(-t) sin(2 x) cos(y)';
  const poisson = onShape(RING, {
    equations: ['u_t = -w', 'lap(w) = -5 u'],
    exact: [`u = ${WAVE}`, `w = ${WAVE}`],
    initial: 'u = exact',
  });

  test.each([
    ['a linear', poisson],
    [
      'a nonlinear',
      {
        ...poisson,
        equations: ['u_t = -u', 'lap(w) + w^3 = u^3 - 5 u'],
        boundary: { rim: 'w = exact', hole: 'w_n = exact' },
      },
    ],
  ])('%s one is of fourth order', async (_, problem) => {
    expect((await ordersOf(problem))('w')).toBeGreaterThan(3.5);
  });

  test('has the mean 0 in each part where its level is free', async () => {
    const [left, right] = ['(x + 0.5)^2 + (y + 0.5)^2', '(x - 0.5)^2 + (y - 0.5)^2'];
    const problem = onShape(
      { rim: `${left} < 0.25 or ${right} < 0.25` },
      {
        define: { s: `4 min(${left}, ${right})`, size: '1 + step(x + y)' },
        equations: ['u_t = -u', 'lap(w) = u'],
        initial: 'u = size (64 s - 32)',
        boundary: { all: 'w_n = 0' },
        grid: { points: 33 },
      },
    );
    await using(problem, {}, async (simulation) => {
      await simulation.advance();
      // It is size × (s² − 2 s + 2/3) × exp(−t).
      for (const [at, size] of [
        [-0.5, 1],
        [0.5, 2],
      ])
        expect((await simulation.probe([at, at])).w).toBeCloseTo(
          size * (2 / 3) * Math.exp(-0.1),
          2,
        );
    });
  });

  test('is refused if its sources cannot balance', async () => {
    const problem = {
      equations: ['u_t = -u', 'lap(w) = u'],
      initial: 'u = 1',
      boundary: { all: 'w_n = 0' },
    };
    await expect(solve(onShape(DISC, problem))).rejects.toThrow(/w has no solution/);
  });

  test.each(['cpu', 'llvmpipe'])('splits an equation of fourth order, on %s', async (on) => {
    const problem = onShape(DISC, {
      equations: ['c_t = lap(mu)', 'mu = 0.15 c - 0.01 lap(c)'],
      exact: [`c = ${WAVE}`, `mu = 0.2 ${WAVE}`],
      initial: 'c = exact',
      time: { end: 0.02 },
    });
    expect((await solve(problem, { on })).errors.c.max).toBeLessThan(1e-4);
  });

  test('is solved on the GPU', async () => {
    expect((await solve(poisson, { on: 'llvmpipe' })).error).toBeLessThan(2e-5);
  });
});

describe('a flow', () => {
  const taylorGreen = flow(RING, {
    exact: [
      'u = sin(2 x) cos(2 y) exp(-8 mu t)',
      'v = -cos(2 x) sin(2 y) exp(-8 mu t)',
      'p = (cos(4 x) + cos(4 y)) exp(-16 mu t)/4',
    ],
    time: { end: 0.3 },
  });

  slowTest(
    "keeps Taylor and Green's vortex to fourth order, between walls that move with it",
    async () => {
      const order = await ordersOf(taylorGreen);
      for (const name of ['u', 'v']) expect(order(name)).toBeGreaterThan(3.5);
      expect(order('p')).toBeGreaterThan(2.8);
    },
  );

  const SLIT = { H: 0.7e-3, U: 0.01, rho: 998, mu: 1e-3 };
  const slit = (xmin) =>
    flow(
      { wall: 'abs(y - 1.03e-3) < H' },
      {
        domain: { x: [0, 4e-3], y: [0, 2e-3] },
        exact: ['u = U (1 - (y - 1.03e-3)^2/H^2)', 'v = 0', 'p = 101325 + 2 mu U (4e-3 - x)/H^2'],
        boundary: { wall: NO_SLIP, xmin, xmax: 'p = 101325' },
        grid: { points: [13, 17] },
      },
      SLIT,
    );

  test.each([
    ['water through a slit', slit(['u = exact', 'v = 0']), 1e-9],
    ['the same under a drop of pressure', slit('p = exact'), 1e-9],
    [
      'water at rest in a tank',
      flow(DISC, { exact: [...NO_SLIP, 'p = -rho g y'] }, { rho: 998, mu: 1e-3, g: 9.81 }),
      1e-9,
    ],
    ['a shaken tank', flow(DISC, { exact: ['u = sin(3 t)', 'v = 0', 'p = -3 cos(3 t) x'] }), 1e-5],
    [
      'a rotation inside a wall with no friction',
      flow(DISC, {
        exact: ['u = -y', 'v = x', 'p = (x^2 + y^2)/2'],
        boundary: { rim: ['x u + y v = 0', 'x v_n - y u_n = x v - y u'] },
      }),
      // The wall's normals come from differences, which keep half the digits.
      1e-7,
    ],
  ])('is exact for %s', async (_, problem, bound) => {
    const { error, warnings } = await solve(problem);
    expect(error).toBeLessThan(bound);
    expect(warnings).toEqual([]);
  });

  // With so little viscosity, nothing but the data's own rates moves a fluid at rest.
  const THIN = flow(DISC, { time: { end: 0.55 } }, { mu: 1e-6 });
  test.each([
    [
      'a wall that starts at once',
      { exact: ['u = step(t - 0.5)', 'v = 0'], boundary: { all: ['u = step(t - 0.5)', 'v = 0'] } },
    ],
    [
      'a wall that another field moves',
      {
        equations: [...THIN.equations, 'a_t = cos(t)'],
        exact: ['u = t sin(t)', 'v = 0', 'a = sin(t)'],
        boundary: { all: ['u = t a', 'v = 0'] },
      },
    ],
    [
      'a source of volume',
      {
        equations: THIN.equations.with(2, 'u_x + v_y = 2 sin(t)'),
        exact: ['u = x sin(t)', 'v = y sin(t)'],
        boundary: { all: ['u = exact', 'v = exact'] },
      },
    ],
  ])('follows %s', async (_, more) => {
    expect((await solve({ ...THIN, ...more })).error).toBeLessThan(1e-4);
  });

  test('is the same on the GPU', async () => {
    const [cpu, gpu] = [await solve(taylorGreen), await solve(taylorGreen, { on: 'llvmpipe' })];
    for (const name of ['u', 'v', 'p'])
      expect(
        largest(inside(gpu.fields[name].map((own, k) => own - cpu.fields[name][k]))),
      ).toBeLessThan(2e-5);
  });

  slowTest('stays bounded round a corner that the grid does not resolve', async () => {
    const problem = flow(
      { block: 'abs(0.8 x + 0.6 y) > 0.35 or abs(0.6 x - 0.8 y) > 0.3' },
      {
        initial: NO_SLIP,
        boundary: { all: NO_SLIP, xmin: ['u = 1', 'v = 0'], xmax: 'p = 0' },
        grid: { points: 25 },
        time: { end: 3, tolerance: 1e-3 },
      },
      { mu: 1e-3 },
    );
    expect(largest(inside((await solve(problem)).fields.u))).toBeLessThan(3.5);
  });

  test('goes on from a checkpoint as if it had not stopped', async () => {
    await using(taylorGreen, {}, async (simulation) => {
      await simulation.advance(0.1);
      const resumed = await resumeSimulation(await saveCheckpoint(simulation), { backend: 'cpu' });
      for (const own of [simulation, resumed]) await own.advance();
      expect(await resumed.read('p')).toEqual(await simulation.read('p'));
      resumed.dispose();
    });
  });

  const driven = (boundary) => flow(DISC, { initial: NO_SLIP, boundary });

  test('warns of a small net inflow', async () => {
    const { warnings } = await solve(driven({ all: ['u = 1 + 0.03 x', 'v = 0'] }));
    expect(`${warnings}`).toMatch(/flows in and what flows out differ by 6/);
  });

  test.each([
    [driven({ all: ['u = x', 'v = 0'] }), /continuity cannot hold/],
    [{ ...driven({ hole: NO_SLIP }), shape: RING }, /"rim: p = 0" if the flow passes freely/],
    [
      { ...driven({ all: NO_SLIP }), equations: ['u_t = -p_x', 'v_t = -p_y', 'u_x + v_y = 0'] },
      /needs its viscosity/,
    ],
    [
      onShape(DISC, {
        equations: ['w_t = lap(w)', 'lap(psi) = -w'],
        initial: 'w = 1',
        boundary: { all: ['psi = 0', 'psi_n = 0'] },
      }),
      /written in velocity and pressure/,
    ],
  ])('names what it cannot serve (%#)', async (problem, message) => {
    await expect(solve(problem)).rejects.toThrow(message);
  });
});
