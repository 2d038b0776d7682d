/** The flux form: its order, its integrals, its layers and its fronts. */
import { describe, expect, test } from 'vitest';
import { solveSteady } from '../../src/node/index.js';
import { distance, solve, using, withSolution } from '../support/solve.js';

/** A problem whose source makes `solution` exact. `operator` gives the right-hand side of any name. */
const forced = (axes, shape, operator, more) =>
  withSolution(axes, [`u_t = ${operator('u')} - (${operator('U')}) - U`], ['u = U'], {
    define: { U: `(${shape}) exp(-t)` },
    time: { end: 0.1, scheme: axes.length === 1 ? 'radau' : 'ssp-rk54', tolerance: 1e-9 },
    ...more,
  });

const graded = (points) =>
  Array.from({ length: points }, (_, k) => Math.expm1(k / (points - 1)) / Math.expm1(1));
const SLOPES = { boundary: { all: 'u_n = exact' } };
const MIXED = { boundary: { all: 'exact', xmax: 'u_x + 2u = exact' } };
const variable = (u) => `dx((1 + x + sin(3x)/2) dx(${u}))`;

async function orderOf(problem, counts, nodes) {
  const errors = [];
  for (const points of counts) {
    const grid = { points, nodes: nodes instanceof Function ? nodes(points) : nodes };
    errors.push((await solve({ ...problem, grid })).error);
  }
  return Math.log2(errors[0] / errors[1]);
}

describe('the order is four', () => {
  test.each([
    ['with values given', forced('x', 'sin(3x + 1)', variable)],
    ['with slopes given', forced('x', 'sin(3x + 1)', variable, SLOPES)],
    ['on graded nodes', forced('x', 'sin(3x + 1)', variable, MIXED), graded],
    ["on Chebyshev's nodes", forced('x', 'sin(3x + 1)', variable, MIXED), 'chebyshev'],
    [
      'in nonlinear diffusion',
      forced('x', '2 + sin(3x)', (u) => `dx(${u}^2 dx(${u}) - ${u}^2/2)`, MIXED),
    ],
    [
      'in a function of the slope',
      forced('x', 'sin(3x + 1)', (u) => `dx(dx(${u})/sqrt(9 + dx(${u})^2) + tanh(dx(${u})/3))`),
    ],

    [
      'under radiation',
      forced('x', '2 + sin(3x)', variable, { boundary: { all: 'u_n + u^4/9 = exact' } }),
    ],

    [
      'on the axis of a cylinder',
      forced(
        'x',
        'cos(2x)',
        (u) => (u === 'u' ? 'dx(x u_x)/x' : '-4 U - 2 sin(2x) exp(-t)/x'),
        SLOPES,
      ),
    ],
    [
      'in Cahn-Hilliard between walls',
      forced('x', 'cos(pi x)/2', (u) => `lap(${u}^3 - ${u} - lap(${u})/5)`, {
        boundary: { all: ['u_n = 0', 'u_nnn = 0'] },
      }),
    ],
  ])('%s', async (_, problem, nodes) => {
    expect(await orderOf(problem, [41, 81], nodes)).toBeGreaterThan(3.8);
  });

  // The flux's error h⁴ x, over the shell's area x², adds up to h⁴ log h at the centre.
  test('at the centre of a sphere, but for a logarithm', async () => {
    const problem = forced(
      'x',
      'cos(2x)',
      (u) => (u === 'u' ? 'dx(x^2 u_x)/x^2' : '-4 U - 4 sin(2x) exp(-t)/x'),
      SLOPES,
    );
    expect(await orderOf(problem, [41, 81])).toBeGreaterThan(
      3.8 - Math.log2(Math.log(80) / Math.log(40)),
    );
  });

  test('in advection from a wall', async () => {
    const problem = withSolution(
      'x',
      ['u_t + dx(u^2/2) = dx(U^2/2) - 1.5 cos(5x - 3t)'],
      ['u = U'],
      {
        define: { U: '2 + sin(5x - 3t)/2' },
        time: { end: 1, tolerance: 1e-10 },
      },
    );
    expect(await orderOf(problem, [41, 81])).toBeGreaterThan(3.8);
  });

  const short = { time: { end: 0.02, scheme: 'ssp-rk54', tolerance: 1e-9 } };
  test.each([
    [
      'in a plane',
      forced('xy', 'sin(2x + y + 1)', (u) => `div((2 + x*y + ${u}^2) grad(${u}))`, {
        ...MIXED,
        ...short,
      }),
      [21, 41],
    ],
    [
      'with an oblique condition',
      forced('xy', 'sin(2x + y + 1)', (u) => `lap(${u})`, {
        boundary: { all: 'exact', xmax: 'u_x + u_y = exact' },
        ...short,
      }),
      [21, 41],
    ],
    [
      'in a periodic box',
      forced('xyz', 'sin(2 pi (x + y + z))', (u) => `div((2 + cos(2 pi x)) grad(${u}))/20`, {
        periodic: [...'xyz'],
        ...short,
      }),
      [16, 32],
    ],
  ])('%s', async (_, problem, counts) => {
    expect(await orderOf(problem, counts)).toBeGreaterThan(3.8);
  });
});

test.each([
  ['polynomial', 20, MIXED],
  ['fourier', 24, { periodic: ['x'] }],
])('%s keeps its digits in a flux', async (basis, points, more) => {
  const problem = forced(
    'x',
    basis === 'fourier' ? 'sin(2 pi x)' : 'sin(3x)',
    (u) => `dx((2 + cos(2 pi x)/3) dx(${u}))`,
    more,
  );
  expect((await solve(problem, { basis, points: points + 6 })).error).toBeLessThan(1e-8);
});

const noisy = (axes, equations, more) => ({
  domain: Object.fromEntries([...axes].map((name) => [name, [0, 10]])),
  equations,
  initial: [equations].flat().map((text) => `${/(\w)_t/.exec(text)[1]} = 0.2 + random()`),
  boundary: more?.periodic?.length === axes.length ? undefined : { all: 'u_n = 0' },
  diagnostics: { mass: 'u' },
  time: { end: 0.05 },
  ...more,
});

const CAHN_HILLIARD = {
  define: { mu: 'u^3 - u - lap(u)/2' },
  boundary: { all: ['u_n = 0', 'u_nnn = 0'] },
};
const LAWS = {
  'layers in a plane': [
    noisy('xy', 'u_t = div((1 + 9 step(x + y/3 - 6)) grad(u))'),
    { points: [21, 18] },
  ],
  'a periodic plane': [
    noisy('xy', 'u_t + dx(u^2/2) = div(exp(u) grad(u))', { periodic: ['x', 'y'] }),
    { points: [19, 14] },
  ],
  'Cahn-Hilliard between walls': [noisy('xy', 'u_t = lap(mu)', CAHN_HILLIARD), { points: 17 }],
  'a tensor that couples the axes': [
    noisy('xy', 'u_t = dx((1 + x) u_x + u_y/2) + dy(u_x/2 + u_y)', {
      boundary: {
        all: 'u_y + u_x/2 = 0',
        xmin: '(1 + x) u_x + u_y/2 = 0',
        xmax: '(1 + x) u_x + u_y/2 = 0',
      },
    }),
    { points: [14, 11] },
  ],
  'a box': [noisy('xyz', 'u_t = div(u^2 grad(u))', { periodic: ['y'] }), { points: [13, 6, 10] }],
  "Chebyshev's nodes": [
    noisy('xy', 'u_t = div((1 + x*y) grad(u))/50', { grid: { nodes: 'chebyshev' } }),
    { points: 14 },
  ],
  'a polynomial and a series': [
    noisy('xy', 'u_t = div((1 + u^2) grad(u))/9', { periodic: ['y'] }),
    { points: 12, basis: ['polynomial', 'fourier'] },
  ],
};

const driftOf = (problem, options) =>
  using(problem, options, async (simulation) => {
    await simulation.advance();
    return Math.abs((await simulation.diagnostics()).mass.drift);
  });

test.each([
  ...Object.entries(LAWS),
  ['div(grad(u))', [noisy('x', 'u_t = div(grad(u))')]],
  [
    'a wall that stops a drift',
    [noisy('x', 'u_t = u_xx - dx(3u)', { boundary: { all: 'u_x - 3u = 0' } })],
  ],
  [
    'a wall that stops a fast drift',
    [noisy('x', 'u_t = u_xx/1e4 - dx(3u)', { boundary: { all: 'u_x/1e4 - 3u = 0' } })],
  ],
  [
    'chemotaxis',
    [
      noisy('xy', ['u_t = lap(u) - div(u grad(c))', 'c_t = lap(c) + u - c'], {
        boundary: { all: ['u_n - u c_n = 0', 'c_n = 0'] },
      }),
      { points: 15 },
    ],
  ],
  [
    'a thin film',
    [noisy('x', 'u_t = -dx(u^3 u_xxx)', { boundary: CAHN_HILLIARD.boundary }), { points: 33 }],
  ],
  [
    'Cahn-Hilliard on a polynomial',
    [noisy('x', 'u_t = lap(mu)', CAHN_HILLIARD), { points: 17, basis: 'polynomial' }],
  ],
  ['a sphere', [noisy('x', 'u_t = dx(x^2 u u_x)/x^2', { diagnostics: { mass: 'x^2 u' } })]],
  [
    'a capacity that jumps',
    [
      noisy('x', 'c u_t = dx(u_x/c)', {
        define: { c: '1 + 4 step(x - 3.3)' },
        diagnostics: { mass: 'c u' },
      }),
    ],
  ],
  [
    'shallow water',
    [
      noisy('x', ['u_t + dx(q) = 0', 'q_t + dx(q^2/u + u^2/2) = 0'], {
        initial: ['u = 1 + random()/9', 'q = 0'],
        boundary: { all: 'q = 0' },
      }),
    ],
  ],
])('the integral holds from noise: %s', async (_, [problem, options]) => {
  expect(await driftOf(problem, options)).toBeLessThan(1e-13);
});

test.each(
  Object.keys(LAWS).map((name, k) => [
    name,
    k === 1 ? 'swiftshader' : 'llvmpipe',
    k % 3 === 2 ? 'tiled' : 'blocked',
  ]),
)('%s is the same on %s, %s', async (name, on, tuning) => {
  const [problem, options] = LAWS[name];
  const fixed = { ...options, step: 5e-4, end: 5e-3, scheme: 'rk4' };
  const plain = { ...problem, diagnostics: undefined };
  expect(
    distance(await solve(plain, { ...fixed, on, tuning }), await solve(plain, fixed)),
  ).toBeLessThan(2e-6);
});

describe('layers', () => {
  // Equal diffusion times let one sine run through both materials, with the flux continuous.
  const slab = (k) => ({
    domain: { x: [0, 1] },
    define: { k, s: 'min(x, 0.37) + max(x - 0.37, 0)/4' },
    equations: 'u_t/k = dx(k u_x)',
    exact: 'u = sin(5 s + 1) exp(-25 t)',
    initial: 'exact',
    boundary: { xmin: 'exact', xmax: 'k u_x = exact' },
    time: { end: 0.05, scheme: 'radau', tolerance: 1e-9 },
  });

  test.each([
    ['a step', '1 + 3 step(x - 0.37)'],
    ['a thin tanh', '2.5 + 1.5 tanh((x - 0.37)/1e-7)'],
  ])('%s is second order wherever it lies in a cell', async (_, k) => {
    for (const points of [23, 50, 101, 190]) {
      expect((await solve(slab(k), { points })).error * (points - 1) ** 2).toBeLessThan(1);
    }
  });

  test('a layer thinner than a cell keeps its resistance, and follows its slider', () => {
    const wall = {
      parameters: { d: 1e-4 },
      domain: { x: [0, 0.2] },
      define: { k: '50 - 49.975 step(d/2 - abs(x - 0.0731))' },
      equations: '4e6 T_t = dx(k T_x)',
      initial: 'T = 300',
      boundary: { xmin: '-k T_x = 1e4', xmax: 'T = 300' },
      time: { end: 1e6 },
    };
    return using(wall, { points: 20 }, async (simulation) => {
      for (const [k, d] of [1e-4, 3e-4].entries()) {
        simulation.setParameter('d', d);
        await simulation.advance(5e5 * (k + 1));
        expect((await simulation.probe([0])).T).toBeCloseTo(
          300 + 1e4 * (d / 0.025 + (0.2 - d) / 50),
          3,
        );
      }
    });
  });

  test('two materials with their own laws are second order', () => {
    // Kirchhoff's transform: u²/2 rises by 1 for each unit of x on the left, and 3u does on the right.
    const problem = {
      domain: { x: [0, 1] },
      equations: 'dx((u step(0.37 - x) + 3 step(x - 0.37)) u_x) = 0',
      exact: 'u = sqrt(1 + 2 min(x, 0.37)) + max(x - 0.37, 0)/3',
      boundary: { all: 'exact' },
    };
    for (const points of [23, 50, 190]) {
      expect(solveSteady(problem, { points }).errors.u.max * (points - 1) ** 2).toBeLessThan(0.5);
    }
  });

  test('a steady plane is second order along its layers and across them', () => {
    const problem = {
      domain: { x: [0, 1], y: [0, 1] },
      define: { k: '1 + 3 step(x - 0.37)', z: 'x - 0.37' },
      equations: 'div(k grad(u)) = 0',
      exact: 'u = (cosh(2z) + sinh(2z)/k) sin(2y)',
      boundary: { all: 'exact' },
    };
    for (const points of [12, 17, 26]) {
      expect(solveSteady(problem, { points }).errors.u.max * (points - 1) ** 2).toBeLessThan(1);
    }
  });
});

test.each(['dx(u^1.5 u_x)', 'lap(u^2.5)/2.5'])("the front of %s is Barenblatt's", async (flux) => {
  const problem = withSolution(
    'x',
    [`u_t = ${flux}`],
    ['u = t^(-2/7) max(1 - (3/14) x^2 t^(-4/7), 0)^(2/3)'],
    {
      domain: { x: [-5, 5] },
      boundary: { all: 'u_x = 0' },
      time: { start: 1, end: 4 },
    },
  );
  const { fields, info, errors } = await solve(problem, { points: 201 });
  const front = info.axes[0].nodes[fields.u.findLastIndex((value) => value > 0.01)];
  expect(Math.abs(front - Math.sqrt(14 / 3) * 4 ** (2 / 7))).toBeLessThan(0.06);
  expect(errors.u.rms).toBeLessThan(2e-3);
});

test('a flux into dry ground enters whole', async () => {
  const problem = noisy('x', 'u_t = dx(u^2 u_x)', {
    initial: 'u = 0',
    boundary: { xmin: '-u^2 u_x = 0.3', xmax: 'u_x = 0' },
    time: { end: 2 },
  });
  await using(problem, {}, async (simulation) => {
    await simulation.advance();
    expect((await simulation.diagnostics()).mass.value).toBeCloseTo(0.6, 10);
  });
});
