/** Heat and waves on shapes, on both backends. docs/shapes.md quotes it. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as shapes from '../shape/problems.js';
import { solve, using } from '../support/solve.js';

const { BALL, DISC, DRUM, OFFSETS, PERIOD, RING, TRIANGLE, WALLS, WITHOUT_DATA } = shapes;
const { convergence, driftOf, heat, shifted, spectrumOf, wave } = shapes;

async function expectOrder(label, problem, grids, least, options) {
  const { errors, order } = await convergence(problem, grids, options);
  console.info(`${label}: ${errors.map((own) => own.toExponential(1))}, order ${order.toFixed(1)}`);
  expect(order).toBeGreaterThan(least);
}

describe.each(Object.entries(WALLS))('with %s walls', (kind, condition) => {
  test.each(['RING', 'LENS', 'TRIANGLE'])('heat in the %s has fourth order', (name) =>
    expectOrder(`${kind} ${name}`, heat(shapes[name], condition), [25, 49, 97], 3.5),
  );

  test('heat in a ball has at least third order', () =>
    expectOrder(`${kind} ball`, heat(BALL, condition), [15, 29], 3));

  // Finer grids would reach the rounding of float32.
  test.each([
    ['ring', RING, [19, 37], 3.5],
    ['ball', BALL, [11, 21], 3],
  ])('so has the %s on the GPU', (name, body, grids, least) =>
    expectOrder(`${kind} ${name}, GPU`, heat(body, condition), grids, least, {
      on: 'llvmpipe',
      tolerance: 1e-7,
    }),
  );
});

test.each(WITHOUT_DATA)('no mode of the ring grows at 20 offsets, with %s', async (condition) => {
  const box = await spectrumOf({ domain: RING.domain }, 'u_t = lap(u)', condition, 23);
  const shares = [];
  for (const offset of fc.sample(OFFSETS, { seed: 2, numRuns: 20 })) {
    const own = await spectrumOf(shifted(RING, 23, offset), 'u_t = lap(u)', condition, 23);
    expect(own.growth).toBeLessThan(1e-12 * own.radius);
    shares.push(own.schemes[0].largestStep / box.schemes[0].largestStep);
  }
  console.info(`${condition}: the step is at least ${Math.min(...shares)} of the box's`);
  expect(Math.min(...shares)).toBeGreaterThan(0.5);
});

describe.each(['Dirichlet', 'Neumann'])('with %s walls', (kind) => {
  test.each([
    ['ring', RING, 3.5],
    ['triangle', TRIANGLE, 3],
  ])('a wave in the %s converges', (name, body, least) =>
    expectOrder(`${kind} ${name}, wave`, wave(body, WALLS[kind]), [25, 49, 97], least),
  );
});

describe.each(['cpu', 'llvmpipe'])('on %s', (on) => {
  test("a drum's lowest mode does not grow over 200 periods", () =>
    using(DRUM, { on, points: 41, end: 200 * PERIOD }, async (simulation) => {
      await simulation.advance();
      const { drift } = (await simulation.diagnostics()).energy;
      console.info(`${on}: the energy changes by ${drift}`);
      expect(drift).toBeLessThan(0);
      expect((await simulation.errors()).u.max).toBeLessThan(5e-3);
    }));

  test.each(['u = 0', 'u_n = 0'])('nor does noise, with %s', async (condition) => {
    const noise = {
      ...DISC,
      equations: 'u_tt = lap(u)',
      initial: ['u = random() - 0.5', 'u_t = 0'],
      boundary: { rim: condition },
      time: { end: 200 * PERIOD, scheme: 'rk4', step: 0.04 },
    };
    const { u } = (await solve(noise, { on, points: 29 })).fields;
    expect(Math.max(...u.filter(Number.isFinite).map(Math.abs))).toBeLessThan(0.3);
  });

  // Only the Laplacian is kept to rounding. The others' drift is of fourth order.
  test.each([
    ['lap(u)', 65],
    ['div((2 + sin(x + 2y)) grad(u))', 129],
    ['div((1 + u^2) grad(u))', 129],
  ])('insulated walls keep the mass under %s on %d points', async (rate, points) => {
    const drift = await driftOf(RING, rate, { on, points });
    console.info(`${on}: ${rate} drifts by ${drift}`);
    expect(drift).toBeLessThan(1e-6);
  });
});
