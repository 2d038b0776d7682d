/** The basis weno, against exact solutions. */
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createWeights, solveSteady } from '../../src/node/index.js';
import { damBreak, shockTube } from '../support/riemann.js';
import { create, distance, galleryProblem, solve, using, withSolution } from '../support/solve.js';

const SHOCK = readFileSync(new URL('../faults/shock.yaml', import.meta.url), 'utf8');

const run = (problem, options) =>
  using(problem, { basis: 'weno', ...options }, async (simulation) => {
    await simulation.advance();
    const { info, warnings } = simulation;
    const values = {};
    for (const name of [...info.fields, ...info.outputs])
      values[name] = await simulation.read(name);
    const drifts = Object.values(await simulation.diagnostics()).map(({ drift }) =>
      Math.abs(drift),
    );
    return { ...values, x: info.axes[0].nodes, warnings, drift: Math.max(...drifts) };
  });

const variation = (values) =>
  values.reduce((total, value, k) => total + Math.abs(value - (values[k - 1] ?? value)), 0);

/** The mean error, and the variation that ripples add, as shares of the exact solution's range. */
function expectClose(values, exact, error, ripples) {
  const range = Math.max(...exact) - Math.min(...exact);
  const total = exact.reduce((sum, right, k) => sum + Math.abs(values[k] - right), 0);
  expect(total / exact.length / range).toBeLessThan(error);
  expect((variation(values) - variation(exact)) / range).toBeLessThan(ripples);
}

const law = (equations, initial, end, more) => ({
  ...{ domain: { x: [-1, 1] }, equations, initial, time: { end } },
  ...{ grid: { points: 65 }, ...more },
});

describe.each([
  ['cpu', 1e-13],
  ['llvmpipe', 2e-6],
])('on %s', (on, rounding) => {
  test("Burgers' shock has its speed, and no overshoot, between the nodes too", () =>
    using(SHOCK, { on }, async (simulation) => {
      await simulation.advance();
      for (let x = 0.4; x < 0.6; x += 0.005) {
        const { u } = await simulation.probe([x]);
        expect(Math.abs(u - 0.5)).toBeLessThan(0.5 + 1e-6);
        if (Math.abs(x - 0.5) > 0.045) expect(Math.abs(u - Number(x < 0.5))).toBeLessThan(0.01);
      }
      expect([...simulation.warnings, ...(await simulation.checkResolution())]).toEqual([]);
    }));

  test("Sod's tube, at a pressure of 1e5", async () => {
    const end = 0.2 / Math.sqrt(1e5);
    const sod = galleryProblem('sod-tube', { time: { end } });
    const initial = sod.initial.with(2, 'E = (1e4 + 9e4*step(0.5 - x))/(gamma - 1)');
    const result = await run({ ...sod, initial }, { on });
    const exact = shockTube([1, 0, 1e5], [0.125, 0, 1e4]);
    ['rho', 'velocity', 'pressure'].forEach((name, k) => {
      const right = result.x.map((x) => exact((x - 0.5) / end)[k]);
      expectClose(result[name], right, [4e-3, 7e-3, 3e-3][k], 2e-3);
    });
    expect(result.drift).toBeLessThan(rounding);
    expect(result.warnings).toEqual([]);
  });

  test.each([0.5, 0])('a dam breaks on a bed under %d m of water', async (downstream) => {
    const options = { on, end: 5, parameters: { downstream } };
    const { h, x, drift } = await run(galleryProblem('dam-break'), options);
    const exact = damBreak(2, downstream || 1e-14, 9.81);
    expectClose(
      h,
      x.map((place) => exact(place / 5)[0]),
      4e-3,
      2e-3,
    );
    expect(Math.min(...h)).toBeGreaterThanOrEqual(0);
    expect(drift).toBeLessThan(rounding);
  });
});

test('the oracle has the published star state of Sod', () => {
  const [density, velocity, pressure] = shockTube([1, 0, 1], [0.125, 0, 0.1])(0.5);
  expect([density, velocity, pressure].map((value) => value.toFixed(5))).toEqual([
    '0.42632',
    '0.92745',
    '0.30313',
  ]);
});

test('a shock leaves through an outflow with no overshoot', () =>
  using(SHOCK, { points: 41 }, async (simulation) => {
    for (let time = 1.5; time < 2.3; time += 0.02) {
      await simulation.advance(time);
      expect(Math.max(...(await simulation.read('u')))).toBeLessThan(1.001);
    }
  }));

test('a condition on the flux makes a wall, and one on the slope an open face', async () => {
  const walls = { boundary: { all: 'u*(1 - u) = 0' }, diagnostics: { mass: 'u' } };
  const { u, x, drift } = await run(law('u_t = dx(u*(1 - u))', 'u = 0.3', 4, walls));
  expectClose(
    u,
    x.map((place) => Number(place < -0.4)),
    0.02,
    1e-3,
  );
  expect(drift).toBeLessThan(1e-13);
  const open = await run(
    law('u_t + u_x = 1e-4*u_xx', 'u = x', 3, { boundary: { all: 'u_x = 0' } }),
  );
  for (const value of open.u) expect(value).toBeCloseTo(-1, 2);
});

test('a rarefaction opens through the sonic point', async () => {
  const { u, x } = await run(law('u_t + dx(u^2/2) = 0', 'u = sign(x)', 0.5));
  expectClose(
    u,
    x.map((place) => Math.max(-1, Math.min(2 * place, 1))),
    8e-3,
    1e-4,
  );
});

test('a flux that is not convex gives the shock of Buckley and Leverett', async () => {
  const { u, x } = await run(law('u_t + dx(u^2/(u^2 + (1 - u)^2/2)) = 0', 'u = step(-x)', 0.5), {
    points: 129,
  });
  const [height, speed] = [Math.sqrt(1 / 3), (1 + Math.sqrt(3)) / 2];
  const front = u.findIndex((value) => value < height / 2);
  expect(Math.abs(x[front] - speed / 2)).toBeLessThan(0.025);
  expect(Math.abs(u[front - 3] - height)).toBeLessThan(0.02);
});

test.each([
  ['round a ring', 'u_t + dx(2*u) = 0', 'u = sin(2*pi*(x - 2*t))', { periodic: ['x'] }, 4.8],
  ['from an inflow', 'u_t + u_x = 0', 'u = sin(3*(x - t))', {}, 3.8],
  ['with a source', 'u_t + dx(u^2/2) = (1 + u)*u', 'u = exp(x + t)', {}, 3.7],
  ['with viscosity', 'u_t + dx(u^2/2) = 0.05*u_xx', 'u = (1 - tanh(5*(x - t/2 - 0.4)))/2', {}, 3.8],
])('a smooth solution keeps its order %s', async (_, equation, exact, more, order) => {
  const problem = withSolution('x', equation, exact, more);
  const errors = [];
  for (const points of [32, 64])
    errors.push(
      (await solve(problem, { basis: 'weno', points, tolerance: 1e-9, scheme: 'ssp-rk54' })).error,
    );
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(order);
});

describe('the faces of a tube', () => {
  const tube = (boundary) =>
    run(galleryProblem('sod-tube', { boundary }), { points: 50, end: 0.5 });

  test.each([
    ['none', undefined],
    ['level fields', { all: ['rho_n = 0', 'dx(u) = 0', 'dx(p) = 0'] }],
    [
      'the two states',
      { xmin: ['rho = 1', 'u = 0', 'p = 1'], xmax: ['rho = 0.125', 'm = 0', 'E = 0.25'] },
    ],
  ])('let the waves out, with %s as conditions', async (_, boundary) => {
    const { pressure } = await tube(boundary);
    for (const value of pressure.slice(30, 45))
      expect(Math.abs(value - 0.30313)).toBeLessThan(0.015);
  });

  test('keep mass and energy in, as walls', async () => {
    expect((await tube({ all: 'u = 0' })).drift).toBeLessThan(1e-13);
  });
});

test('a collapsing mound in a basin is symmetric, keeps its water, and is the same on llvmpipe', async () => {
  const basin = {
    domain: { x: [-1, 1], y: [-1, 1] },
    equations: [
      'h_t + dx(p) + dy(q) = 0',
      'p_t + dx(p^2/h + h^2/2) + dy(p*q/h) = 0',
      'q_t + dx(p*q/h) + dy(q^2/h + h^2/2) = 0',
    ],
    initial: ['h = 1 + 2*exp(-5*(x^2 + y^2))', 'p = 0', 'q = 0'],
    boundary: { xmin: 'p = 0', xmax: 'p = 0', ymin: 'q = 0', ymax: 'q = 0' },
    diagnostics: { volume: 'h' },
    grid: { points: 18 },
    time: { end: 0.6, step: 0.015 },
  };
  const [{ h, drift }, gpu] = [await run(basin), await run(basin, { on: 'llvmpipe' })];
  h.forEach((value, k) => expect(value).toBeCloseTo(h[18 * (k % 18) + Math.floor(k / 18)], 9));
  expect(drift).toBeLessThan(1e-13);
  expect(distance({ fields: { h: gpu.h } }, { fields: { h } })).toBeLessThan(1e-4);
});

test('a ball crosses a periodic box, the same on llvmpipe', async () => {
  const box = {
    ...law('c_t + c_x - 2*c_y + dz(c^2/2) = 0', 'c = step(0.4 - x^2 - y^2 - z^2)', 0.3),
    domain: { x: [-1, 1], y: [-1, 1], z: [-1, 1] },
    periodic: ['x', 'y', 'z'],
    grid: { points: [10, 9, 8], basis: 'weno' },
    time: { end: 0.3, step: 0.03 },
  };
  expect(distance(await solve(box, { on: 'llvmpipe' }), await solve(box))).toBeLessThan(1e-4);
});

test('neither units nor an offset change a solution', async () => {
  const carried = (scale, offset, length) =>
    run({
      ...law(
        `c_t + ${length}*c_x = 0`,
        `c = ${offset} + ${scale}*step(sin(pi*x/${length} + 0.1))`,
        0.5,
      ),
      domain: { x: [-length, length] },
      periodic: ['x'],
      grid: { points: 32 },
      time: { end: 0.5, step: 0.025 },
    });
  const { c: unit } = await carried(1, 0, 1);
  const power = (least, most) => fc.integer({ min: least, max: most }).map((k) => 10 ** k);
  const property = fc.asyncProperty(
    power(-20, 12),
    fc.integer({ min: -300, max: 300 }),
    power(-6, 6),
    async (scale, level, length) => {
      const { c } = await carried(scale, level * scale, length);
      c.forEach((value, k) => expect(Math.abs(value / scale - level - unit[k])).toBeLessThan(1e-8));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 10 });
});

describe('what weno cannot serve', () => {
  const weno = { basis: 'weno' };

  test('an equation that is not in flux form is refused', async () => {
    await expect(create(SHOCK.replace('dx(u^2/2)', 'u*u_x'))).rejects.toThrow(
      /flux form.*dx\(u\^2\/2\) for u\*u_x/,
    );
  });

  test('an equation with no flux to capture is pointed out', async () => {
    const { warnings } = await run(
      law('u_t = u_xx', 'u = 0', 0.01, { boundary: { all: 'u = 0' } }),
    );
    expect(warnings).toEqual([expect.stringMatching(/no effect/)]);
  });

  test('a third derivative between ends, a steady problem and bare weights are refused', async () => {
    const boundary = { xmin: 'u = 0', xmax: ['u = 0', 'u_x = 0'] };
    await expect(
      create(law('u_t + dx(u^2) + u_xxx = 0', 'u = 0', 1, { boundary }), weno),
    ).rejects.toThrow(/cannot serve/);
    const steady = { domain: { x: [0, 1] }, equations: 'u_x = 1', boundary: { xmin: 'u = 0' } };
    expect(() => solveSteady(steady, weno)).toThrow(/for a problem in time/);
    expect(() => createWeights({ points: 9, ...weno })).toThrow(/no fixed weights/);
  });
});
