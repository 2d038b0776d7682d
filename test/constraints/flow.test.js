/** Incompressible flow as it is printed. The published benchmarks are in test/cases/flows.js. */
import { describe, expect, test } from 'vitest';
import {
  InputError,
  resumeSimulation,
  saveCheckpoint,
  solve as solveChecked,
} from '../../src/node/index.js';
import { createWeights } from '../../src/weights/index.ts';
import { distance, galleryProblem, galleryText, largest, solve, using } from '../support/solve.js';

const NAVIER_STOKES = [
  'rho (u_t + u u_x + v u_y) = -p_x + mu lap(u)',
  'rho (v_t + u v_x + v v_y) = -p_y + mu lap(v) - rho g',
  'u_x + v_y = 0',
];

const flow = (more, parameters) => ({
  parameters: { rho: 1, mu: 1, g: 0, ...parameters },
  domain: { x: [0, 2], y: [0, 1] },
  equations: NAVIER_STOKES,
  initial: ['u = 0', 'v = 0'],
  grid: { points: 11 },
  time: { end: 1.5 },
  ...more,
});
const NO_SLIP = ['u = 0', 'v = 0'];

describe('reaches its exact solution', () => {
  test.each([
    [
      'water through a slit, into the atmosphere',
      flow(
        {
          domain: { x: [0, 5e-3], y: [0, 1e-3] },
          exact: ['u = 6 U y (H - y)/H^2', 'v = 0', 'p = 101325 + 12 mu U (5e-3 - x)/H^2'],
          boundary: { all: NO_SLIP, xmin: ['u = exact', 'v = 0'], xmax: 'p = 101325' },
        },
        { rho: 998, mu: 1e-3, H: 1e-3, U: 0.01 },
      ),
      1e-7,
    ],
    ...['cubic', 'polynomial'].map((basis) => [
      `a channel under a drop of pressure, by ${basis}`,
      flow({
        exact: ['u = y (1 - y)', 'v = 0', 'p = 4 - 2 x'],
        boundary: { all: NO_SLIP, xmin: 'p = 4', xmax: 'p = 0' },
        grid: { points: 9, basis },
      }),
      1e-6,
    ]),
    [
      'a piston, whose pressure comes from its acceleration',
      flow(
        {
          exact: ['u = sin(3 t)', 'v = 0', 'p = 3 cos(3 t) (2 - x)'],
          boundary: { all: ['u_y = 0', 'v = 0'], xmin: ['u = sin(3 t)', 'v = 0'], xmax: 'p = 0' },
        },
        { mu: 0.1 },
      ),
      1e-7,
    ],
    [
      'a pipe, in cylindrical coordinates',
      flow({
        domain: { r: [0, 1], z: [0, 2] },
        equations: [
          'u_t = -p_r + u_rr + u_r/r - u/r^2 + u_zz',
          'w_t = -p_z + w_rr + w_r/r + w_zz',
          'u_r + u/r + w_z = 0',
        ],
        exact: ['u = 0', 'w = 1 - r^2', 'p = 4 (2 - z)'],
        initial: ['u = 0', 'w = 0'],
        boundary: { all: ['u = 0', 'w = 0'], rmin: 'w_r = 0', zmin: 'w = exact', zmax: 'p = 0' },
      }),
      1e-6,
    ],
    [
      'a density that varies with height',
      flow({
        equations: ['(1 + y) u_t = -p_x + lap(u)', '(1 + y) v_t = -p_y + lap(v)', 'u_x + v_y = 0'],
        exact: ['u = y^2', 'v = x^2', 'p = 2 x + 2 y'],
        boundary: { all: 'exact' },
        time: { end: 0.7 },
      }),
      1e-5,
    ],
  ])('%s', async (_, problem, bound) => {
    const { error, warnings } = await solve(problem);
    expect(error).toBeLessThan(bound);
    expect(warnings).toEqual([]);
  });
});

const BELTRAMI = {
  parameters: { nu: 0.1 },
  domain: { x: [-1, 1], y: [-1, 1], z: [-1, 1] },
  equations: [
    ...[...'uvw'].map(
      (name, k) =>
        `${name}_t + u ${name}_x + v ${name}_y + w ${name}_z = -p_${'xyz'[k]} + nu lap(${name})`,
    ),
    'u_x + v_y + w_z = 0',
  ],
  exact: [
    'u = (sin(z) + cos(y)) exp(-nu t)',
    'v = (sin(x) + cos(z)) exp(-nu t)',
    'w = (sin(y) + cos(x)) exp(-nu t)',
    'p = -(u^2 + v^2 + w^2)/2',
  ],
  initial: 'exact',
  boundary: { all: 'exact' },
  time: { end: 0.2, step: 0.02, scheme: 'rk4' },
};

test('a flow in three dimensions has fourth order', async () => {
  const [coarse, fine] = [
    await solve(BELTRAMI, { points: 8 }),
    await solve(BELTRAMI, { points: 15 }),
  ];
  for (const name of 'uvwp')
    expect(Math.log2(coarse.errors[name].max / fine.errors[name].max)).toBeGreaterThan(3.5);
});

test('projecting each stage keeps the fourth order in time', async () => {
  const run = (step) =>
    solve(
      galleryProblem('kovasznay', {
        initial: ['u = 1', 'v = 0'],
        time: { end: 0.4, step, scheme: 'ssp-rk54' },
      }),
      { points: 13 },
    );
  const [coarse, fine, finest] = [await run(0.02), await run(0.01), await run(0.0025)];
  expect(Math.log2(distance(coarse, finest) / distance(fine, finest))).toBeGreaterThan(3.7);
});

const CAVITY = { points: 25, end: 1, parameters: { Re: 100 } };

test.each([
  ['cpu', 1e-11],
  ['llvmpipe', 2e-5],
])(
  'under a sliding lid on %s the divergence is rounding, and the pressure has no checkerboard',
  async (on, rounding) => {
    const { u, v, p } = (await solve(galleryText('lid-cavity'), { ...CAVITY, on })).fields;
    const slope = createWeights({ basis: 'cubic', points: 25, interval: [0, 1] }).derivative(1);
    const inner = [...Array(23).keys()].map((k) => k + 1);
    const divergence = inner.flatMap((j) =>
      inner.map((i) =>
        slope[i].reduce(
          (total, weight, k) => total + weight * u[25 * j + k] + slope[j][k] * v[25 * k + i],
          0,
        ),
      ),
    );
    expect(largest(divergence)).toBeLessThan(rounding);
    // A sixth difference sees a sawtooth 64-fold, and a smooth pressure hardly at all.
    const sawtooth = (stride) =>
      largest(
        inner
          .slice(4, 19)
          .map((k) =>
            [1, -6, 15, -20, 15, -6, 1].reduce(
              (total, weight, j) => total + weight * p[312 + (k - 12 + j - 3) * stride],
              0,
            ),
          ),
      ) / 64;
    expect(Math.max(sawtooth(1), sawtooth(25))).toBeLessThan(
      2e-3 * (Math.max(...p.slice(300, 325)) - Math.min(...p.slice(300, 325))),
    );
  },
);

test('no-slip walls give a stream function its vorticity', async () => {
  const problem = {
    define: { S: 'x^2 (1 - x)^2 y^2 (1 - y)^2 + sin(x + 2 y)' },
    domain: { x: [0, 1], y: [0, 1] },
    equations: ['omega_t = lap(omega) + lap(lap(S))', 'lap(psi) = -omega'],
    exact: ['psi = S', 'omega = -lap(S)'],
    initial: 'exact',
    boundary: { all: ['psi = exact', 'psi_n = exact'] },
    time: { end: 0.05 },
  };
  const [coarse, fine] = [
    await solve(problem, { points: 13 }),
    await solve(problem, { points: 25 }),
  ];
  expect(Math.log2(coarse.errors.psi.max / fine.errors.psi.max)).toBeGreaterThan(2.8);
  expect(fine.errors.psi.max).toBeLessThan(1e-4);
  expect(fine.warnings).toEqual([]);
});

test('still water stays still, and is judged so', async () => {
  const tank = flow(
    {
      exact: ['u = 0', 'v = 0', 'p = -rho g y'],
      boundary: { all: [...NO_SLIP, 'p_n = 0'] },
      time: { end: 100 },
    },
    { rho: 998, mu: 1e-3, g: 9.81 },
  );
  const { errors, estimate, warnings } = await solveChecked(tank, { backend: 'cpu' });
  expect(errors.v.max).toBeLessThan(1e-9);
  expect(errors.p.max).toBeLessThan(1e-7);
  expect(estimate.converged).toBe(true);
  expect(warnings).toEqual([
    expect.stringMatching(/conditions on p at xmin, xmax, ymin, ymax are not used/),
  ]);
});

test('a resumed flow is the unbroken one', () =>
  using(galleryText('lid-cavity'), { ...CAVITY, points: 13 }, async (simulation) => {
    await simulation.advance(0.4);
    const resumed = await resumeSimulation(await saveCheckpoint(simulation));
    for (const own of [simulation, resumed]) await own.advance();
    expect(await resumed.read('p')).toEqual(await simulation.read('p'));
    resumed.dispose();
  }));

test('an inflow into a closed box is an error', async () => {
  const problem = flow({ boundary: { all: NO_SLIP, xmin: ['u = y (1 - y)', 'v = 0'] } });
  await expect(solve(problem)).rejects.toThrow(
    /continuity cannot hold at t = 0.*giving it a value of p/,
  );
});

test.each([
  [{ equations: NAVIER_STOKES.with(2, 'u_y + v_y = 0') }, /only for continuity/],
  [{ equations: NAVIER_STOKES.with(0, 'u_t = -p_x - p') }, /only in the equation of each velocity/],
  [
    { equations: NAVIER_STOKES.with(0, '(1 + u^2) u_t = -p_x + lap(u)') },
    /cannot depend on a field/,
  ],
  [
    { boundary: { xmin: NO_SLIP, ymin: NO_SLIP, ymax: NO_SLIP } },
    /xmax needs the velocity, or a value of p/,
  ],
  [
    {
      equations: ['lap(u) = p_x', 'lap(v) = p_y + c', 'u_x + v_y = 0', 'c_t = v'],
      initial: 'c = x',
    },
    /without inertia/,
  ],
  [{ boundary: { all: NO_SLIP, xmax: ['u_x = 0', 'p_x = 0'] } }, /p needs a value there/],
])('is refused: %j', async (changes, reason) => {
  const error = await solve(flow({ boundary: { all: NO_SLIP }, ...changes })).catch((own) => own);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(reason);
});
