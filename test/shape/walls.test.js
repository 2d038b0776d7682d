/** Problems in time on a shape. The longer runs are in test/verify/shapes.js. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve as solveChecked } from '../../src/node/index.js';
import { slowTest } from '../support/slow.js';
import { distance, solve, using } from '../support/solve.js';
import * as shapes from './problems.js';

const { BALL, DISC, DRUM, OFFSETS, PERIOD, RING, TRIANGLE, WALLS, WITHOUT_DATA } = shapes;
const { convergence, driftOf, heat, shifted, spectrumOf, wave } = shapes;

describe('heat', () => {
  test.each(Object.entries(WALLS))('has fourth order at %s walls', async (_, condition) => {
    expect((await convergence(heat(RING, condition), [21, 41])).order).toBeGreaterThan(3.5);
  });

  test('keeps it in corners that give only the slope', async () => {
    const { order } = await convergence(heat(TRIANGLE, WALLS.Neumann), [25, 49]);
    expect(order).toBeGreaterThan(3.5);
  });

  test('is right in a ball', async () => {
    expect((await solve(heat(BALL, WALLS.Dirichlet), { points: 13 })).error).toBeLessThan(1e-3);
  });

  test('is the same on the GPU, with a condition of its own on each face', async () => {
    const boundary = { rim: WALLS.Neumann, hole: WALLS.nonlinear };
    const [options, problem] = [
      { points: 25, step: 1e-3 },
      { ...heat(RING), boundary },
    ];
    const inside = ({ fields: { u } }) => ({ fields: { u: u.filter(Number.isFinite) } });
    const onGpu = await solve(problem, { ...options, on: 'llvmpipe' });
    expect(distance(inside(onGpu), inside(await solve(problem, options)))).toBeLessThan(1e-5);
  });

  test.each(['blocked', 'tiled'])(
    'is right on a grid large enough to skip cells, with %s kernels',
    async (tuning) => {
      const problem = { ...heat(DISC, WALLS.Robin), domain: { x: [-4, 1.1], y: [-1.1, 2] } };
      const options = { on: 'llvmpipe', tuning, points: [77, 47], end: 0.01, tolerance: 1e-6 };
      expect((await solve(problem, options)).error).toBeLessThan(1e-4);
    },
  );

  slowTest(
    "has no growing mode, and half the box's step, however the wall cuts the cells",
    async () => {
      const stepOf = ({ schemes }) => schemes[0].largestStep;
      const box = await spectrumOf({ domain: DISC.domain }, 'u_t = lap(u)', 'u = 0', 13);
      const property = async (offset, condition) => {
        const own = await spectrumOf(shifted(DISC, 13, offset), 'u_t = lap(u)', condition, 13);
        expect(own.growth).toBeLessThan(1e-12 * own.radius);
        expect(stepOf(own)).toBeGreaterThan(stepOf(box) / 2);
      };
      const conditions = fc.constantFrom(...WITHOUT_DATA);
      await fc.assert(fc.asyncProperty(OFFSETS, conditions, property), { seed: 1, numRuns: 12 });
    },
  );

  slowTest('dies away in a sharp wedge, under each kind of condition', async () => {
    const corner = (angle) => [1.05 * Math.cos(angle), 1.05 * Math.sin(angle)];
    const property = async (turn, opening, condition) => {
      const edge = [0, Math.PI - opening / 20, Math.PI + opening / 20].map((own) =>
        corner(own + turn / 100),
      );
      const problem = {
        ...{ domain: DISC.domain, shape: { edge }, equations: 'u_t = lap(u)' },
        ...{ initial: 'u = random() - 0.5', boundary: { edge: condition }, time: { end: 0.4 } },
      };
      const { u } = (await solve(problem, { points: 29, scheme: 'ssp-rk54' })).fields;
      expect(Math.max(...u.filter(Number.isFinite).map(Math.abs))).toBeLessThan(0.1);
    };
    const draws = [fc.nat(628), fc.integer({ min: 9, max: 20 }), fc.constantFrom(...WITHOUT_DATA)];
    await fc.assert(fc.asyncProperty(...draws, property), { seed: 1, numRuns: 10 });
  });

  test("takes about the box's work under rkc2, whose region is thin", async () => {
    const workOn = async (body) => {
      const cooling = { equations: 'u_t = lap(u)', initial: 'u = exp(-20 (x^2 + y^2))' };
      const time = { end: 0.3, tolerance: 1e-3, scheme: 'rkc2' };
      const problem = { ...body, ...cooling, boundary: { all: 'u = 0' }, time };
      return (await solve(problem, { points: 65 })).evaluations;
    };
    expect(await workOn(DISC)).toBeLessThan(1.5 * (await workOn({ domain: DISC.domain })));
  });

  test('is kept by insulated walls', async () => {
    expect(await driftOf(RING, 'lap(u)', { points: 25 })).toBeLessThan(1e-13);
  });

  test('gets a grid for its accuracy, and an estimate that covers its error', async () => {
    const problem = { ...heat(RING, WALLS.Robin), time: { end: 0.02 } };
    const { estimate, errors } = await solveChecked(problem, { backend: 'cpu' });
    expect(estimate.converged).toBe(true);
    expect(errors.u.max).toBeLessThan(3 * estimate.fields.u);
  });
});

describe('a wave', () => {
  test.each(['Dirichlet', 'Neumann'])('has fourth order at %s walls', async (kind) => {
    const { order } = await convergence(wave(DISC, WALLS[kind]), [25, 49], { tolerance: 1e-6 });
    expect(order).toBeGreaterThan(3.5);
  });

  test('in a drum loses a little energy, and gains none', () =>
    using(DRUM, { points: 25, end: 20 * PERIOD }, async (simulation) => {
      await simulation.advance();
      const { drift } = (await simulation.diagnostics()).energy;
      expect(drift).toBeLessThan(0);
      expect(drift).toBeGreaterThan(-0.01);
    }));

  test.each(['u = 0', 'u_n = 0'])('has no mode that grows, with %s', async (condition) => {
    const { growth } = await spectrumOf(
      shifted(DISC, 14, [0.1, 0.3]),
      'u_tt = lap(u)',
      condition,
      14,
    );
    expect(growth).toBeLessThan(1e-6);
  });
});

test('a fast flow may enter through a wall that gives only the slope', async () => {
  const equation = 'u_t + u_x + 0.6 u_y = 0.004 lap(u)';
  expect((await spectrumOf(TRIANGLE, equation, 'u_n = 0', 23)).growth).toBeLessThan(1e-6);
});

test.each([
  [{ shape: { rim: 'x^2 + y^2 < -1' } }, /shape: the shape is empty.*see that the domain holds/],
  [{ boundary: { rim: 'u = 0' } }, /no condition on the face hole.*near x = .*Add one/],
  [
    { shape: { rim: 'abs(x) > 0.5 or abs(y) < 0.01' } },
    /shape\.rim: a neck of the shape near x = .*thinner than the grid.*Give at least/,
  ],
  [
    { shape: { ...DISC.shape, hole: '(x - 0.33)^2 + (y - 0.05)^2 > 0.01^2' } },
    /shape\.hole: a hole .* near x = 0\.3.*thinner than the grid.*Give at least/,
  ],
  [{ equations: 'u_t = -lap(lap(u))' }, /equations.*of order 4.*two equations/],
  [{ shape: { rim: 'x^2 + y^2 = 1' } }, /shape\.rim.*expected an inequality/],
  [{ shape: { rim: 'x^2 + y^2 < 1 - t' } }, /shape\.rim: .*not on time/],
])('%j is refused', async (change, message) => {
  const problem = { ...heat(RING, WALLS.Dirichlet), ...change };
  await expect(solve(problem, { points: 21 })).rejects.toThrow(message);
});
