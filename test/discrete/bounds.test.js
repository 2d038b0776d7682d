/** The key `bounds`: a field stays within them, and keeps its integral and its order. */
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { solveSteady } from '../../src/node/index.js';
import { create, galleryProblem, solve, using, withSolution } from '../support/solve.js';

const EPIDEMIC = parse(readFileSync(new URL('../faults/epidemic.yaml', import.meta.url), 'utf8'));

/** The extremes of a field over four times of a run, and its integral's drift at the end. */
const watch = (problem, options, name = 'u') =>
  using(problem, options, async (simulation) => {
    let [low, high] = [Infinity, -Infinity];
    for (const share of [0.01, 0.2, 0.5, 1]) {
      await simulation.advance(share * simulation.info.end);
      const values = await simulation.read(name);
      [low, high] = [Math.min(low, ...values), Math.max(high, ...values)];
    }
    const [integral] = Object.values(await simulation.diagnostics());
    const { warnings, status } = simulation;
    return { low, high, drift: Math.abs(integral?.drift), warnings, ...status };
  });

async function expectKept(problem, options, rounding = 1e-13) {
  const result = await watch(problem, options);
  const [least, greatest] = problem.bounds.u;
  expect(result.low).toBeGreaterThanOrEqual(least);
  expect(result.high).toBeLessThanOrEqual(greatest);
  expect(result.drift).toBeLessThan(rounding);
  return result;
}

const blob = (axes, equations, end, more) => ({
  domain: Object.fromEntries([...axes].map((name) => [name, [-1, 1]])),
  ...(more?.boundary ? {} : { periodic: [...axes] }),
  equations,
  initial: `u = step(0.2 - ${[...axes].map((name) => `${name}^2`).join(' - ')})`,
  bounds: { u: [0, 1] },
  diagnostics: { mass: 'u' },
  grid: { points: [40, 18, 9][axes.length - 1] },
  time: { end, tolerance: 1e-3 },
  ...more,
});
const CLOSED = { boundary: { all: 'u_n = 0' } };
const SWIRL = 'u_t + cos(pi*x/2)^2*sin(pi*y)*u_x - cos(pi*y/2)^2*sin(pi*x)*u_y = 0';

describe.each([
  ['cpu', 1e-13],
  ['llvmpipe', 2e-6],
])('on %s', (on, rounding) => {
  test('an epidemic stays between 0 and 0.5', async () => {
    const { low, high, warnings } = await watch(EPIDEMIC, { on }, 'sick');
    expect(low).toBeGreaterThanOrEqual(0);
    expect(high).toBeLessThanOrEqual(0.5);
    expect(high).toBeGreaterThan(0.3);
    expect(warnings).toEqual([]);
  });

  test.each([
    ['advection', blob('x', 'u_t + 2*u_x = 0', 1)],
    ['advection and diffusion in a box', blob('xyz', 'u_t + u_x - u_z = 1e-3*lap(u)', 0.3)],
    [
      'a drift against a wall, on graded nodes',
      blob('x', 'u_t + u_x = 0.01*u_xx', 1, {
        boundary: { all: '0.01*u_x = u' },
        bounds: { u: [0, Infinity] },
        grid: { points: 20, nodes: 'chebyshev' },
      }),
    ],
  ])('%s keeps bounds and mass', (_, problem) => expectKept(problem, { on }, rounding));

  test('a sink stops at the bound, as in the oxygen problem of Crank and Gupta', async () => {
    const oxygen = {
      ...withSolution('x', 'u_t = u_xx - 1', 'u = max(0.5 - x, 0)^2/2', { initial: 'u = 0.125' }),
      boundary: { xmin: 'exact', xmax: 'u_x = 0' },
      bounds: { u: [0, 'inf'] },
    };
    const { error, fields, warnings } = await solve(oxygen, { on, points: 13, end: 0.6 });
    expect(error).toBeLessThan(1e-3);
    expect(Math.min(...fields.u)).toBe(0);
    expect(warnings).toEqual([]);
  });
});

test.each([
  { sick: [0, '.inf'], well: [0, 'inf'] },
  { sick: [0, 0.5], well: [0, 0.5] },
])('so does the epidemic with %o', async (bounds) => {
  const { low, high } = await watch({ ...EPIDEMIC, bounds }, { end: 15 }, 'sick');
  expect([low >= 0, high > 0.3, high <= 0.5]).toEqual([true, true, true]);
});

test.each([
  ['a swirl', blob('xy', SWIRL, 0.5, { boundary: { all: 'u = 0' } }), 1e-13],
  [
    'a shock with weno',
    blob('x', 'u_t + dx(u^2/2) = 0', 1, { grid: { basis: 'weno', points: 40 } }),
  ],
  ['a speed that is a polynomial', blob('x', 'u_t + (2*u - 3*u^2)*u_x = 1e-3*u_xx', 1)],
  ['a fractional power', blob('x', 'u_t + dx(u^(5/3)) = 0', 1)],
  ['skewed diffusion', blob('xy', 'u_t = lap(u) + 1.98*u_xy', 0.01)],
  ['a fourth derivative', blob('x', 'u_t = -u_xxxx', 1e-4)],
  [
    'a point source at the start',
    blob('x', 'u_t = u_xx', 1e-4, { ...CLOSED, initial: 'u = delta(x - 0.31)/100' }),
  ],
  [
    'a sphere',
    blob('r', 'u_t = dr(r^2*u_r)/r^2', 0.01, {
      ...CLOSED,
      domain: { r: [0, 1] },
      diagnostics: { mass: 'r^2*u' },
    }),
  ],
])('%s keeps bounds and mass', (_, problem) => expectKept(problem));

test.each([
  { scheme: 'rk4' },
  { scheme: 'rkc2' },
  { scheme: 'radau' },
  { step: 0.05 },
  { basis: 'fourier' },
  { basis: 'quintic' },
])('bounds and mass are kept with %o', (options) =>
  expectKept(blob('x', 'u_t + u_x = 1e-3*u_xx', 0.3), options),
);

test('stiff diffusion still takes long steps', async () => {
  const { steps } = await expectKept(blob('x', 'u_t = u_xx', 5, CLOSED), { points: 129 }, 1e-12);
  // An SSP scheme would need 50,000.
  expect(steps).toBeLessThan(2000);
});

test('a depth stays at or above 0 as water sloshes over a dry bed', async () => {
  const dam = galleryProblem('dam-break', { bounds: { h: [0, 'inf'] } });
  const { low, drift } = await watch(
    dam,
    { points: 50, end: 20, parameters: { downstream: 0 } },
    'h',
  );
  expect(low).toBeGreaterThanOrEqual(0);
  expect(drift).toBeLessThan(1e-13);
});

test.each([
  ['advection', 'u_t + u_x = 0', 'u = 1.3 + sin(2*pi*(x - t))', { periodic: ['x'] }],
  ['a breaking wave', 'u_t + 3*u^2*u_x = (3*u^2 - 1)*u', 'u = exp(x - t - 0.5)', {}],
  ['an inflow', 'u_t + u_x = 0', 'u = 1.3 + sin(3*(x - t))', {}],
  ['diffusion', 'u_t = 0.1*u_xx', 'u = 1.3 + exp(-0.9*t)*sin(3*x)', {}],
])('%s keeps fourth order away from the bounds', async (_, equation, exact, more) => {
  const problem = withSolution('x', equation, exact, { ...more, bounds: { u: [0, 2.6] } });
  const errors = [];
  for (const points of [24, 48])
    errors.push((await solve(problem, { points, tolerance: 1e-10, scheme: 'ssp-rk54' })).error);
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(3.8);
});

test('a probe between nodes is within the bounds too', () =>
  using(blob('x', 'u_t + u_x = 0', 1), {}, async (simulation) => {
    for (let x = 0.3; x < 0.6; x += 0.01)
      expect(Math.abs((await simulation.probe([x])).u - 0.5)).toBeLessThanOrEqual(0.5);
  }));

test('bounds and mass are kept for any scale, offset, speed and diffusivity', async () => {
  const power = (least, most) => fc.integer({ min: least, max: most }).map((k) => 10 ** k);
  const cases = fc.record({
    scale: power(-12, 9),
    level: fc.integer({ min: 0, max: 300 }),
    speed: fc.integer({ min: -3, max: 3 }),
    diffusivity: power(-5, -1),
    seed: fc.nat(99),
  });
  const property = fc.asyncProperty(cases, async ({ scale, level, speed, diffusivity, seed }) => {
    const [least, greatest] = [level * scale, (level + 1) * scale];
    const more = {
      initial: `u = ${least} + ${greatest - least}*step(random() - 0.5)`,
      bounds: { u: [least, greatest] },
      seed,
    };
    await expectKept(blob('x', `u_t + ${speed}*u_x = ${diffusivity}*u_xx`, 0.1, more));
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

describe('bad bounds', () => {
  const rod = (more) => blob('x', 'u_t = u_xx', 1, { boundary: { all: 'u = 0' }, ...more });

  test.each([
    [{ bounds: { v: [0, 1] } }, /bounds\.v: unknown field "v"/],
    [{ bounds: [0, 1] }, /needs the name of each field/],
    [{ bounds: { u: 0 } }, /bounds\.u should be \[least, greatest\]/],
    [{ bounds: { u: ['inf', 1] } }, /bounds\.u: the least value.*must be below/],
    [{ bounds: { u: [0, 'x'] } }, /bounds\.u\[1\]/],
    [
      { bounds: { u: ['-inf', 'top/2'] }, parameters: { top: 1 } },
      /initial.*is 1 at x = .*above the greatest.*0\.5/,
    ],
    [
      { boundary: { all: 'u = -t' } },
      /boundary\.all: at xmin this is -.* at t = .*below the least/,
    ],
    [{ equations: 'u_tt = u_xx', initial: ['u = 0', 'u_t = 0'] }, /first order in time/],
  ])('%o is refused', async (more, message) => {
    await expect(create(rod(more))).rejects.toThrow(message);
  });

  test('a steady problem takes none', () => {
    const steady = rod({ equations: 'u_xx = 1', initial: undefined, time: undefined });
    expect(() => solveSteady(steady)).toThrow(/bounds is for a problem in time/);
  });

  test('an equation that does not keep them is pointed out', async () => {
    const piling = blob('x', 'u_t + u_x = 0.05*u_xx', 0.3, {
      boundary: { all: '0.05*u_x = u' },
      initial: 'u = 0.5',
    });
    expect((await expectKept(piling)).warnings.join()).toMatch(/u passed its bounds at t = /);
  });
});
