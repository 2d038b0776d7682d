/** Derivatives beyond the second, operators on the time derivative, and integrals. */
import { describe, expect, test } from 'vitest';
import { createSimulation } from '../../src/node/index.js';
import { ADAPTERS, distance, solve, using, withSolution } from '../support/solve.js';

const onLine = (equation, exact, more) => withSolution('x', [equation], [exact], more);
const periodic = { periodic: ['x'], domain: { x: [0, '2pi'] } };

const PROBLEMS = {
  'third order, one more condition at the right': [
    onLine('u_t + u_xxx = 0', 'u = sin(x + t)', {
      domain: { x: [0, 6] },
      boundary: { xmin: 'exact', xmax: ['exact', 'u_x = exact'] },
    }),
    { basis: 'quintic', points: 61 },
    1e-5,
  ],
  'fourth order, clamped and free': [
    onLine('u_t = -u_xxxx', 'u = exp(-t) sin(x + 1)', {
      domain: { x: [0, 6] },
      boundary: { xmin: ['exact', 'u_x = exact'], xmax: ['u_xx = exact', 'u_xxx = exact'] },
    }),
    { basis: 'quintic', points: 31 },
    2e-3,
  ],
  'fifth order': [
    onLine('u_t + u_xxxxx = 0', 'u = sin(x - t)', periodic),
    { basis: 'quintic', points: 16 },
    1e-4,
  ],
  'sixth order': [
    onLine('u_t = u_xxxxxx', 'u = exp(-t) sin(x)', periodic),
    { basis: 'fourier', points: 8 },
    1e-6,
  ],
  'a simply supported plate': [
    withSolution('xy', ['w_tt = -lap(lap(w))'], ['w = cos(2t) sin(x) sin(y)'], {
      domain: { x: [0, 'pi'], y: [0, 'pi'] },
      boundary: { all: ['w = 0', 'lap(w) = 0'] },
      time: { end: 1 },
    }),
    { basis: 'quintic', points: 13 },
    2e-3,
  ],
  'u_xxt, periodic': [
    onLine('u_t - u_xxt + u_x = 0', 'u = sin(x - t/2)', { ...periodic, time: { end: 3 } }),
    { points: 64 },
    1e-5,
  ],
  'u_xxt, with changing data': [
    onLine('u_xxt = u_t + u_x', 'u = sin(x - t/2)', {
      boundary: { xmin: 'exact', xmax: 'u_x = exact' },
      time: { end: 3 },
    }),
    { points: 41, basis: 'quintic' },
    1e-5,
  ],
  'a beam with rotary inertia': [
    onLine('w_tt - 3w_xxtt + w_xxxx = 0', 'w = cos(t/2) sin(x)', {
      domain: { x: [0, 'pi'] },
      boundary: { all: ['w = 0', 'w_xx = 0'] },
      time: { end: 3 },
    }),
    { points: 31, basis: 'quintic' },
    2e-4,
  ],
};

describe.each(Object.entries(PROBLEMS))('%s', (_, [problem, options, bound]) => {
  const explicit = { ...options, scheme: 'ssp-rk54' };

  test('meets its solution, explicitly and implicitly', async () => {
    const [staged, implicit] = [
      await solve(problem, explicit),
      await solve(problem, { ...options, scheme: 'radau', tolerance: 1e-7 }),
    ];
    expect(staged.error).toBeLessThan(bound);
    expect(distance(implicit, staged)).toBeLessThan(2e-5);
    expect(staged.warnings).toEqual([]);
  });

  test('runs on the GPU', async () => {
    const short = { ...explicit, end: problem.time.end / 10 };
    expect(
      distance(await solve(problem, { ...short, on: 'llvmpipe' }), await solve(problem, short)),
    ).toBeLessThan(2e-5);
  });
});

test('a clamped plate keeps its energy', () => {
  const problem = {
    domain: { x: [0, 1], y: [0, 1] },
    equations: ['w_tt = -lap(lap(w))'],
    initial: ['w = (sin(pi x) sin(pi y))^4', 'w_t = 0'],
    boundary: { all: ['w = 0', 'w_n = 0'] },
    diagnostics: { energy: 'w_t^2 + lap(w)^2' },
    time: { end: 0.5, tolerance: 1e-3 },
  };
  return using(problem, { points: 21, basis: 'quintic' }, async (simulation) => {
    await simulation.advance();
    expect(Math.abs((await simulation.diagnostics()).energy.drift)).toBeLessThan(0.02);
  });
});

test('Cahn-Hilliard takes its flux condition as printed, keeps its mass and loses energy', () => {
  const problem = {
    define: { mu: 'u^3 - u - lap(u)' },
    domain: { x: [0, 16], y: [0, 16] },
    equations: ['u_t = lap(mu)'],
    initial: ['u = 0.1 + 0.3 cos(3pi x/16) cos(pi y/8)'],
    boundary: {
      xmin: ['u_n = 0', 'dx(mu) = 0'],
      xmax: ['u_n = 0', 'dx(mu) = 0'],
      all: ['u_n = 0', 'u_nnn = 0'],
    },
    diagnostics: { mass: 'u', energy: '(u^2 - 1)^2/4 + (u_x^2 + u_y^2)/2' },
    time: { end: 8, tolerance: 1e-3 },
  };
  return using(problem, { points: 33, basis: 'quintic' }, async (simulation) => {
    await simulation.advance();
    const { mass, energy } = await simulation.diagnostics();
    expect(Math.abs(mass.drift)).toBeLessThan(0.03);
    expect(energy.drift).toBeLessThan(-0.05);
  });
});

test.each(['cpu', ...ADAPTERS])(
  'integrals on %s have their exact values, and drift from the start',
  (on) => {
    const problem = withSolution('xyz', ['u_t = -k u'], ['u = exp(-k t) x^2 sin(2pi y) exp(z)'], {
      parameters: { k: 1 },
      periodic: ['y'],
      boundary: undefined,
      diagnostics: { mean: 'u', square: 'u^2', slope: 'k u_x^2' },
      time: { end: 0.5 },
    });
    return using(problem, { on, points: [23, 9, 18] }, async (simulation) => {
      await simulation.advance();
      const { mean, square, slope } = await simulation.diagnostics();
      const rest = (Math.E ** 2 - 1) / 4;
      expect(square.initial).toBeCloseTo(rest / 5, 4);
      expect(slope.value).toBeCloseTo(((4 / 3) * rest) / Math.E, 4);
      expect(square.drift).toBeCloseTo(1 / Math.E - 1, 4);
      expect(mean.drift).toBeCloseTo(0, 5);
    });
  },
);

test('a fine grid under a high derivative goes to the CPU, or gets a warning', async () => {
  const problem = onLine('u_t = -u_xxxx', 'u = exp(-t) sin(x)', {
    ...periodic,
    time: { end: 1, scheme: 'rkc2' },
  });
  const automatic = await createSimulation(problem, { points: 2048 });
  expect(automatic.info).toMatchObject({
    backend: 'cpu',
    backendReason: expect.stringMatching(/swamp/),
  });
  automatic.dispose();
  await using(problem, { on: 'llvmpipe', points: 2048 }, ({ warnings }) =>
    expect(warnings).toEqual([expect.stringMatching(/swamp the derivative of order 4/)]),
  );
});
