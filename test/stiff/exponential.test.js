/** The exponential scheme, against exact solutions and the explicit schemes. */
import { describe, expect, test } from 'vitest';
import { createSimulation, resumeSimulation, saveCheckpoint } from '../../src/node/index.js';
import { matrixWeightsAt, weightsAt } from '../../src/solve/time/exponential/weights.js';
import { slowTest } from '../support/slow.js';
import { distance, solve, using, withSolution } from '../support/solve.js';

const scheme = 'etdrk4';
const ring = (axes, side, equations, initial, end, more) => ({
  domain: Object.fromEntries([...axes].map((name) => [name, [0, side]])),
  periodic: [...axes],
  ...{ equations, initial, time: { end }, ...more },
});

const RIPPLES = 'u = 0.3 cos(x/2 + 1) cos(y/2) + 0.2 sin(x/4 - 3y/4)';
const CAHN_HILLIARD = ring('xy', '8 pi', 'u_t = M lap(u^3 - u - lap(u))', RIPPLES, 4, {
  parameters: { M: 1 },
  grid: { points: [36, 30] },
});

/** The largest difference from the explicit scheme, on the same grid and at a far finer tolerance. */
async function misfit(problem, options) {
  const reference = await solve(problem, { ...options, scheme: 'ssp-rk54', tolerance: 1e-8 });
  return distance(await solve(problem, { scheme, ...options }), reference);
}

describe('the weights', () => {
  test.each([
    [0, 0],
    [-0.99, 0.1],
    [-1.01, 0],
    [2, -7],
    [-30, 5],
  ])('at %d + %di are the integrals that define them', (re, im) => {
    const out = new Float64Array(12);
    weightsAt(re, im, out);
    // Each of the last three weighs exp((1 − s) z) with a polynomial in s. Simpson's rule sums them.
    const shapes = [() => 1, (s) => 2 * s, (s) => 2 * s - 2 * s * s, (s) => 2 * s * s - s];
    const count = 4000;
    shapes.forEach((shape, k) => {
      [Math.cos, Math.sin].forEach((wave, part) => {
        let total = 0;
        for (let j = 0; j <= count; j++) {
          const [s, weight] = [j / count, j % count === 0 ? 1 : 2 + 2 * (j % 2)];
          total += weight * shape(s) * Math.exp((1 - s) * re) * wave((1 - s) * im);
        }
        expect(out[4 + 2 * k + part]).toBeCloseTo(total / (3 * count), 10);
      });
    });
  });

  test('of a matrix with a double eigenvalue hold its derivative', () => {
    const out = new Float64Array(48);
    matrixWeightsAt(Float64Array.of(-1, 0, 3, 0, 0, 0, -1, 0), out);
    const [own, coupled, none] = [0, 1, 2].map((entry) => out[12 * entry + 4]);
    expect(own).toBeCloseTo(1 - 1 / Math.E, 9);
    expect(coupled).toBeCloseTo(3 * (1 - 2 / Math.E), 9);
    expect(none).toBe(0);
  });
});

test("it is of fourth order on KdV's soliton, far beyond the explicit limit", async () => {
  const soliton = ring('x', 40, 'u_t + 6u u_x + u_xxx = 0', 'exact', 1, {
    exact: 'u = 2 sech(x - 18 - 4t)^2',
    grid: { points: 384, basis: 'fourier' },
  });
  const [coarse, fine] = await Promise.all(
    [1 / 200, 1 / 400].map((step) => solve(soliton, { scheme, step })),
  );
  expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(3.7);
  expect(fine.error).toBeLessThan(1e-5);
});

const WALLS = { domain: { x: [0, 1], y: [0, 1] }, grid: { points: [15, 13] } };

test.each([
  ['Cahn-Hilliard', CAHN_HILLIARD],
  [
    'Cahn-Hilliard between walls',
    {
      ...CAHN_HILLIARD,
      ...{ periodic: undefined, initial: 'u = 0.3 cos(x/2) cos(y/4)', grid: { points: 25 } },
      boundary: { all: ['u_n = 0', 'u_nnn = 0'] },
    },
  ],
  [
    'odd derivatives along two axes',
    ring('xy', '8 pi', 'u_t + u u_x + u_xxx + u_xyy + u_y = (lap(u) + u_xy)/10', RIPPLES, 2, {
      grid: { points: [20, 15] },
    }),
  ],
  [
    "Schrödinger's equation as two fields",
    ring(
      'x',
      24,
      ['u_t = -v_xx - 2(u^2 + v^2) v', 'v_t = u_xx + 2(u^2 + v^2) u'],
      ['u = 1.2 sech(x - 12)', 'v = 0'],
      1,
      {
        grid: { points: 96 },
      },
    ),
  ],
  [
    'a driven steel plate, in SI units',
    {
      ...WALLS,
      equations: '78 w_tt + 400 w_t + 1.9e4 lap(lap(w)) = 1e3 sin(400t) sin(pi x) sin(pi y)^3',
      initial: ['w = 0', 'w_t = 0'],
      boundary: { all: ['w = 0', 'w_nn = 0'] },
      time: { end: 0.01 },
    },
  ],
  [
    'every kind of wall, with data that move',
    {
      ...WALLS,
      equations: 'u_t = lap(u) - 3u_x + x sin(5t)',
      initial: 'u = 0',
      boundary: {
        xmin: 'u = sin(3t)^3',
        xmax: 'u_n + 5u = 0',
        ymin: 'u_n = 0',
        ymax: 'u_n = x^2 t^2 - u^4',
      },
      time: { end: 0.3 },
    },
  ],
  [
    'a flow',
    ring(
      'xy',
      '2 pi',
      [
        'u_t + u u_x + v u_y = -p_x + lap(u)',
        'v_t + u v_x + v v_y = -p_y + lap(v) + sin(2x)',
        'u_x + v_y = 0',
      ],
      ['u = 3 sin(x) cos(y)', 'v = -3 cos(x) sin(y)'],
      0.5,
      { grid: { points: 16 } },
    ),
  ],
  [
    'a weak force on a wave, over many periods',
    ring('x', '2 pi', 'w_tt + w_xxxx + 2e-4 w^3 = 0', ['w = sin(x)', 'w_t = 0'], 70, {
      grid: { points: 8, basis: 'fourier' },
    }),
  ],
  [
    'a slow decay behind two fast terms that cancel',
    ring(
      'x',
      1,
      ['u_t = 1e-4 u_xx - 300u + 300u v - u/30', 'v_t = 0'],
      ['u = sin(2 pi x)', 'v = 1'],
      3,
      {
        grid: { points: 12 },
      },
    ),
  ],
])('it solves the same equations as the explicit scheme: %s', async (_, problem) => {
  expect(await misfit(problem)).toBeLessThan(1e-4);
});

slowTest('auto takes it for a pattern, whose mass it keeps, in float32 too', async () => {
  const problem = { ...CAHN_HILLIARD, grid: { points: 96 }, time: { end: 10 } };
  const [cpu, gpu] = [await solve(problem), await solve(problem, { on: 'llvmpipe' })];
  for (const run of [cpu, gpu]) {
    expect([run.scheme, run.warnings]).toEqual([scheme, []]);
    expect(run.evaluations).toBeLessThan(600);
  }
  expect(Math.abs(cpu.fields.u.reduce((a, b) => a + b))).toBeLessThan(1e-11);
  expect(distance(gpu, cpu)).toBeLessThan(2e-5);
});

test('float32 holds a sixth derivative on a fine periodic line', async () => {
  const problem = ring(
    'x',
    '2 pi',
    'u_t = u_xxxxxx + 2 sin(x) - u^2 + (2 - exp(-t))^2 sin(x)^2',
    'exact',
    1,
    {
      exact: 'u = (2 - exp(-t)) sin(x)',
      grid: { points: 256, basis: 'fourier' },
    },
  );
  const { error, warnings } = await solve(problem, { on: 'llvmpipe' });
  expect(warnings).toEqual([]);
  expect(error).toBeLessThan(1e-5);
});

test('it follows a slider and the brush, and a resumed run repeats it', async () => {
  const edited = (options) =>
    using(CAHN_HILLIARD, options, async (simulation) => {
      await simulation.advance(1);
      simulation.setParameter('M', 0.4);
      await simulation.paint('u', { at: [10, 10], radius: 6, value: 0.8 });
      await simulation.advance(2);
      const resumed = await resumeSimulation(await saveCheckpoint(simulation));
      for (const own of [simulation, resumed]) await own.advance();
      expect(resumed.status).toEqual(simulation.status);
      expect(await resumed.read('u')).toEqual(await simulation.read('u'));
      resumed.dispose();
      return { fields: { u: await simulation.read('u') } };
    });
  const reference = await edited({ scheme: 'ssp-rk54', tolerance: 1e-7 });
  expect(distance(await edited({ scheme }), reference)).toBeLessThan(5e-5);
});

test('it says which problems it cannot take', async () => {
  const heat = withSolution('x', 'u_t = u_xx', 'u = exp(-t) cos(x)');
  await expect(createSimulation({ ...heat, bounds: { u: [0, 1] } }, { scheme })).rejects.toThrow(
    /etdrk4 cannot keep to bounds/,
  );
  await expect(
    createSimulation({ ...heat, equations: 'u_t = u_xx + step(0.7 - u)' }, { scheme }),
  ).rejects.toThrow(/switch on a field/);
});
