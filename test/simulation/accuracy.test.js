/** The general pipeline against exact solutions, in float64. */
import { describe, expect, test } from 'vitest';
import { solveSteady } from '../../src/api/steady.js';
import { solve, using, withSolution } from '../support/solve.js';

const FINE = { scheme: 'ssp-rk54', tolerance: 1e-10 };

async function observedOrder(problem, [coarse, fine], options = {}) {
  const intervals = (points) => (problem.periodic ? points : points - 1);
  const a = await solve(problem, { ...FINE, ...options, points: coarse });
  const b = await solve(problem, { ...FINE, ...options, points: fine });
  expect(b.warnings).toEqual([]);
  return Math.log(a.error / b.error) / Math.log(intervals(fine) / intervals(coarse));
}

describe('cubic is fourth order', () => {
  const heat = (boundary) =>
    withSolution('x', ['u_t = u_xx'], ['u = exp(-4t) sin(2x + 0.5)'], {
      boundary,
      time: { end: 0.5 },
    });

  test.each([
    ['Dirichlet', { all: 'exact' }],
    ['Neumann', { all: 'u_n = exact' }],
    ['Robin', { all: '2u + u_n = exact' }],
    ['changing Robin', { all: '(1 + t) u + (2 + sin(t)) u_n = exact' }],
    ['mixed', { xmin: 'exact', xmax: 'u_x = 2 exp(-4t) cos(2.5)' }],
  ])('with %s data', async (_, boundary) => {
    expect(await observedOrder(heat(boundary), [41, 81])).toBeGreaterThan(3.8);
  });

  test('with periodic data', async () => {
    const exact = ['u = exp(-0.4 pi^2 t) sin(2pi(x - t))'];
    const problem = withSolution('x', ['u_t + u_x = u_xx/10'], exact, { periodic: ['x'] });
    expect(await observedOrder(problem, [23, 47])).toBeGreaterThan(3.8);
  });

  test('with inflow data only', async () => {
    const problem = withSolution('x', ['u_t + u_x = 0'], ['u = sin(3(x - t))'], {
      boundary: { xmin: 'exact' },
    });
    expect(await observedOrder(problem, [41, 81], { end: 1 })).toBeGreaterThan(3.8);
  });

  /** An equation whose source makes U its solution. */
  const forced = (axes, U, rate, more) =>
    withSolution(axes, [`u_t = ${rate('u')} - U - (${rate('U')})`], ['u = U'], {
      define: { U: `exp(-t)*(${U})` },
      time: { end: 0.05 },
      ...more,
    });

  test.each([
    [
      'a varying coefficient',
      forced('x', 'sin(3x)', (u) => `dx((1 + x^2 + t) dx(${u}))`),
      [41, 81],
    ],
    ['nonlinear diffusion', forced('x', '2 + sin(3x)', (u) => `dx(${u}^2 dx(${u}))`), [41, 81]],
    [
      'a mixed derivative',
      forced('xy', 'sin(2x + y + x*y)', (u) => `lap(${u}) + dx(dy(${u}))`),
      [17, 33],
    ],
    [
      'a mixed derivative and slopes',
      forced('xy', 'sin(2x + 3y)', (u) => `lap(${u}) + dx(dy(${u}))/2 - dx(${u})`, {
        boundary: { all: 'u_n = exact', ymax: 'exact' },
      }),
      [17, 33],
    ],
    [
      'three dimensions',
      forced('xyz', 'sin(x + 2y) exp(z)', (u) => `lap(${u})/10`, {
        boundary: { all: 'u + u_n = exact' },
      }),
      [9, 17],
    ],
  ])('with %s', async (_, problem, sizes) => {
    expect(await observedOrder(problem, sizes)).toBeGreaterThan(3.6);
  });
});

describe('problems as people write them', () => {
  const wave = (equation, exact, more) =>
    withSolution('x', [equation], [exact], { time: { end: 1 }, ...more });

  test.each([
    ['terms on either side', wave('0 = 2u_xx - 2u_t', 'u = exp(-t) sin(x)'), 1e-7],
    ['a factor that holds the field', wave('2u u_t = 2u u_xx', 'u = 2 + exp(-t) sin(x)'), 1e-7],
    [
      'an absorbing end',
      wave('u_tt = u_xx', 'u = sin(3(x - t))', {
        boundary: { xmin: 'exact', xmax: 'u_t + u_x = 0' },
      }),
      2e-6,
    ],
    [
      'an absorbing end on Chebyshev nodes',
      wave('u_tt = u_xx', 'u = sin(3(x - t))', {
        boundary: { xmin: 'exact', xmax: 'u_t + u_x = 0' },
        grid: { basis: 'polynomial' },
        time: { end: 2 },
      }),
      1e-7,
    ],
    [
      'viscous damping',
      wave('u_tt = u_xx + 2u_xxt', 'u = exp(-t) sin(x)', {
        boundary: { xmin: 'exact', xmax: 'u_x = exact' },
      }),
      1e-7,
    ],
    ['a flow that turns round', wave('u_t + cos(4t) u_x = 0', 'u = sin(x - sin(4t)/4)'), 1e-5],
    [
      'a radial coordinate',
      wave('u_t = u_xx + 2u_x/x', 'u = x^2 + 6t', { boundary: { xmin: 'u_x = 0', xmax: 'exact' } }),
      1e-9,
    ],
    [
      'a stiff Robin condition',
      wave('u_t = u_xx', 'u = exp(-t) sin(x)', { boundary: { all: '1e6 u + u_n = exact' } }),
      1e-7,
    ],
    [
      'coupled time derivatives',
      withSolution(
        'x',
        ['u_t + v_t = u_xx + 2v_xx', 'u_t - v_t = u_xx - 2v_xx'],
        ['u = exp(-t) sin(x)', 'v = exp(-2t) cos(x)'],
      ),
      1e-7,
    ],
    [
      'conditions that join two fields',
      withSolution(
        'x',
        ['u_t = u_xx', 'v_t = v_xx'],
        ['u = exp(-t) sin(1 + x)', 'v = exp(-t) sin(1 - x)'],
        {
          boundary: { xmin: ['u = v', 'u_x + v_x = 0'], xmax: 'exact' },
        },
      ),
      1e-5,
    ],
    [
      'acoustics between walls',
      withSolution(
        'x',
        ['p_t + u_x = 0', 'u_t + p_x = 0'],
        ['p = cos(pi x) cos(pi t)', 'u = sin(pi x) sin(pi t)'],
        {
          boundary: { all: 'u = 0' },
        },
      ),
      1e-4,
    ],
    [
      'names that are words elsewhere',
      withSolution('x', ['f32_t = lambda*f32_xx + __proto__'], ['f32 = exp(-t) sin(x)'], {
        parameters: JSON.parse('{"lambda": 1, "__proto__": 0}'),
      }),
      1e-7,
    ],
  ])('%s', async (_, problem, bound) => {
    const { error, warnings } = await solve(problem, { ...FINE, tolerance: 1e-8, points: 41 });
    expect(error).toBeLessThan(bound);
    expect(warnings).toEqual([]);
  });

  test('a coefficient that jumps keeps the flux continuous', async () => {
    const problem = withSolution(
      'x',
      ['u_t = dx((1 + 3 step(x - 0.5)) u_x)'],
      ['u = min(1.6x, 0.6 + 0.4x)'],
      {
        initial: 'u = x',
        time: { end: 1 },
      },
    );
    const { error, warnings } = await solve(problem, { points: 201 });
    expect(error).toBeLessThan(1e-6);
    expect(warnings).toEqual([]);
  });
});

test.each([
  ['polynomial', { boundary: { xmin: 'exact', xmax: 'u + u_x = exact' } }],
  ['fourier', { periodic: ['x'] }],
])('%s is exact to near rounding, between the nodes too', (basis, more) => {
  const problem = withSolution(
    'x',
    ['u_t + u_x = u_xx/(4pi^2)'],
    ['u = exp(-t) sin(2pi(x - t))'],
    more,
  );
  return using(problem, { basis, points: 22, step: 1e-4 }, async (simulation) => {
    await simulation.advance();
    expect((await simulation.errors()).u.max).toBeLessThan(1e-10);
    const { u } = await simulation.probe([0.987]);
    expect(u).toBeCloseTo(Math.exp(-0.1) * Math.sin(2 * Math.PI * 0.887), 10);
  });
});

test('arrays serve as an initial state and as a differentiated coefficient', async () => {
  const sampled = (count, f) => ({
    shape: [count],
    values: Array.from({ length: count }, (_, k) => f(k / (count - 1))),
  });
  const problem = withSolution('x', ['u_t = dx(k u_x) - U - dx(exp(x) dx(U))'], ['u = U'], {
    data: { k: 'conductivity', start: 'profile' },
    define: { U: 'exp(-t) sin(3x)' },
    initial: 'u = start',
  });
  const data = { k: sampled(50, Math.exp), start: sampled(97, (x) => Math.sin(3 * x)) };
  expect((await solve(problem, { ...FINE, points: 41, data })).error).toBeLessThan(2e-6);
  const rod = {
    domain: problem.domain,
    data: { k: 'conductivity' },
    equations: ['dx(k u_x) = 0'],
    exact: ['u = exp(-x)'],
    boundary: { all: 'exact' },
  };
  expect(solveSteady(rod, { data, points: 16 }).errors.u.max).toBeLessThan(1e-7);
  await expect(solve(problem, { data: { k: data.k } })).rejects.toThrow(
    /no array was supplied for start/,
  );
});
