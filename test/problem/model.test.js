/** What one model gives problems in time and steady ones alike. */
import { describe, expect, test } from 'vitest';
import {
  InputError,
  NumericalError,
  resumeSimulation,
  saveCheckpoint,
  solveSteady,
} from '../../src/node/index.js';
import { solve, using, withSolution } from '../support/solve.js';

/** The steady solution, and the end of a long run of the same text. */
async function bothWays(text, at, options = {}) {
  const steady = solveSteady({ ...text, equations: `0 = ${text.equations}` }, { probes: [at] });
  const problem = {
    initial: 'u = 1',
    ...text,
    equations: `u_t = ${text.equations}`,
    time: { end: 30 },
  };
  const settled = await using(problem, options, async (simulation) => {
    await simulation.advance();
    return { values: await simulation.probe(at), diagnostics: await simulation.diagnostics() };
  });
  return [{ values: steady.probes[0].values, diagnostics: steady.diagnostics }, settled];
}

const LINE = { x: [0, 1] };

describe('the same text means the same in time and when steady', () => {
  test.each([
    [
      'a factor that vanishes on the faces',
      { domain: { x: [-1, 1] }, equations: 'dx((1 - x^2) u_x) - u + 7x^2 - 2' },
      [0.5],
      0.25,
    ],
    [
      'a centre with no condition',
      {
        domain: { r: [0, 1] },
        equations: 'dr(r^2 u_r) - r^2 (6 - u + r^2) - 2 r^2 (u - r^2)',
        boundary: { rmax: 'u = 1' },
      },
      [0.5],
      0.25,
    ],

    [
      'radiation',
      { domain: LINE, equations: 'u_xx', boundary: { xmin: 'u = 3', xmax: '-u_x = (u^4 - 1)/15' } },
      [1],
      2,
    ],
    [
      'a flux with D(u)',
      {
        domain: LINE,
        equations: 'dx(exp(u) u_x)',
        boundary: { xmin: 'u = 0', xmax: 'exp(u) u_x = 1' },
      },
      [1],
      Math.LN2,
    ],
    [
      'a condition that is nonlinear in the slope',
      {
        domain: LINE,
        equations: 'u_xx',
        boundary: { xmin: 'u = 0', xmax: 'u_x^3 + u_x + u = 12' },
      },
      [1],
      2,
    ],
    [
      'a point source',
      {
        domain: LINE,
        parameters: { a: 0.3 },
        equations: 'u_xx + 4 delta(2x - 2a)',
        boundary: { all: 'u = 0' },
      },
      [0.8],
      0.12,
    ],
    [
      'a point source on a wall',
      { domain: LINE, equations: 'u_xx + delta(x)', boundary: { xmin: 'u_x = 0', xmax: 'u = 0' } },
      [0.5],
      0.5,
    ],
    [
      'a load',
      {
        domain: LINE,
        loads: { f: { x: 0.3 } },
        equations: 'u_xx + f',
        boundary: { xmin: 'u_x = 0', xmax: 'u = 0' },
      },
      [0],
      0.7,
    ],
  ])('%s', async (_, text, at, right) => {
    for (const { values } of await bothWays(text, at, { points: 49 }))
      expect(values.u).toBeCloseTo(right, 4);
  });

  test('an oblique condition', async () => {
    const text = {
      domain: { ...LINE, y: [0, 1] },
      equations: 'lap(u) - 4',
      boundary: { all: 'u = (x - y)^2', xmax: 'u_x + u_y = 0' },
    };
    for (const { values } of await bothWays(text, [1, 0.25], { points: 13 }))
      expect(values.u).toBeCloseTo(0.5625, 4);
  });

  test('outputs and diagnostics', async () => {
    const text = {
      domain: LINE,
      equations: 'u_xx + 2',
      boundary: { all: 'u = 0' },
      outputs: { flux: '-u_x' },
      diagnostics: { heat: 'u' },
    };
    for (const { values, diagnostics } of await bothWays(text, [0.25], { points: 17 })) {
      expect(values.flux).toBeCloseTo(-0.5, 4);
      expect(diagnostics.heat.value).toBeCloseTo(1 / 6, 4);
    }
  });
});

test.each([
  ['cpu', 'cubic'],
  ['cpu', 'quintic'],
  ['llvmpipe', 'cubic'],
  ['llvmpipe', 'quintic'],
])('a nonlinear condition follows its data on %s, with %s', async (on, basis) => {
  const problem = withSolution('x', ['u_t = u_xx'], ['u = 2 + sin(2x + 1) exp(-4t)'], {
    boundary: { xmin: 'u^3 = exact', xmax: 'u_x + u^4 = exact' },
  });
  expect((await solve(problem, { on, basis, points: 41 })).error).toBeLessThan(2e-5);
});

test('a condition that nothing meets is a failure, not a result', async () => {
  const problem = withSolution('x', ['u_t = u_xx'], ['u = 2'], {
    boundary: { all: 'u^2 + 1 = 0' },
  });
  await expect(solve(problem, { points: 9 })).rejects.toThrow(NumericalError);
});

test('radiation alone sets the level of a steady field', () => {
  const boundary = { xmin: '-2 T_x = 8500', xmax: '-2 T_x = 4.5e-8 (T^4 - 300^4)' };
  const { probes } = solveSteady(
    { domain: { x: [0, 0.05] }, equations: 'T_xx = 0', boundary },
    { probes: [[0.05]] },
  );
  expect(probes[0].values.T).toBeCloseTo((8500 / 4.5e-8 + 300 ** 4) ** 0.25, 7);
});

test('a thin tanh in a steady flux is taken whole', () => {
  const equations = 'dx((5.5 + 4.5 tanh((x - 0.3)/0.001)) u_x) = 0';
  const result = solveSteady(
    { domain: LINE, equations, boundary: { all: 'u = x' } },
    { probes: [[0.5]] },
  );
  expect(result.probes[0].values.u).toBeCloseTo(0.864485, 5);
  expect(result.warnings).toEqual([]);
});

test('a point force on a beam is a join', () => {
  const beam = {
    domain: LINE,
    equations: 'dx(dx(2 w_xx)) = delta(x - 0.5)',
    boundary: { all: ['w = 0', 'w_xx = 0'] },
  };
  expect(solveSteady(beam, { probes: [[0.5]] }).probes[0].values.w).toBeCloseTo(1 / 96, 11);
});

test('a point source in a plane spreads as the heat kernel', async () => {
  const problem = withSolution(
    'xy',
    ['u_t = lap(u)'],
    ['u = exp(-((x - 0.52)^2 + (y - 0.47)^2)/(4t))/(4 pi t)'],
    {
      initial: 'u = delta(x - 0.52) delta(y - 0.47)',
      boundary: { all: 'u = 0' },
      time: { end: 0.004 },
    },
  );
  expect((await solve(problem, { points: 65 })).error).toBeLessThan(0.01);
});

test('axes take any name, and vectors their order', async () => {
  const problem = {
    domain: { z: [0, 1], theta: [0, '2 pi'] },
    periodic: ['theta'],
    define: { v: [0, 2] },
    equations: 'c_t + dot(v, grad(c)) = ∇·(2∇c) - c_thetatheta + c_ztheta - dtheta(c_z)',
    exact: 'c = cos(z) sin(theta - 2t) exp(-3t)',
    initial: 'exact',
    boundary: { zmin: 'c_z = 0', zmax: 'exact' },
    time: { end: 0.1 },
  };
  const { error, info } = await solve(problem, { points: { z: 13, theta: 32 } });
  expect(info.axes.map(({ name }) => name)).toEqual(['z', 'theta']);
  expect(error).toBeLessThan(1e-4);
});

test.each([
  [{ parameters: { delta: 2, grad: 3 } }, 'u_t = -delta(u + 0)^1 - grad(u + 0) + 4u', 'u'],
  [{}, 'delta_t = -delta(2 - 1)', 'delta'],
])("a new function's name yields to the problem's own: %o %s", async (more, equation, name) => {
  const problem = withSolution('x', [equation], [`${name} = exp(-t)`], {
    boundary: undefined,
    ...more,
  });
  expect((await solve(problem, { points: 4 })).error).toBeLessThan(1e-6);
});

test.each([
  ['u_t = grad(u)', /a scalar must stand here/],
  ['u_t = div(u)', /div takes a vector/],
  ['u_t = div(grad(u) grad(u))', /write dot/],
  ['u_t = div(grad(u) + 1)', /cannot be added/],
  ['u_t = lap(u) + delta(x - t)', /cannot depend on time/],
  ['u_t = lap(u) + delta(x - y)', /one such factor for each axis/],
  ['u_t = lap(u) + delta(x - 2)', /outside the domain/],
  ['u_t = lap(u) + delta(x - 0.5)^2', /only be a factor/],
])('%s is refused', async (equation, message) => {
  const failure = await solve(withSolution('xy', [equation], ['u = 0'])).catch((error) => error);
  expect(failure).toBeInstanceOf(InputError);
  expect(failure.message).toMatch(message);
});

describe('a run backward in time', () => {
  const time = { start: 1, end: 0.5 };

  test.each([
    ['u_t + u_xx = 0', 'u = sin(2x) exp(4t - 4)', { all: 'exact' }],
    ['u_t + u_x = 0', 'u = sin(x - t)', { xmax: 'exact' }],
    ['u_tt = u_xx', 'u = sin(x - t)', { xmin: 'exact', xmax: 'u_x = exact' }],
  ])('solves %s', async (equation, exact, boundary) => {
    const result = await solve(withSolution('x', [equation], [exact], { boundary, time }), {
      points: 41,
    });
    expect(result).toMatchObject({ time: 0.5, warnings: [] });
    expect(result.error).toBeLessThan(2e-5);
  });

  test('warns that diffusion is then ill-posed', async () => {
    const problem = withSolution('x', ['u_t = u_xx'], ['u = 0'], { time });
    expect((await solve(problem, { points: 9 })).warnings).toEqual([
      expect.stringMatching(/ill-posed at t = 1/),
    ]);
  });

  test('keeps its direction through a checkpoint', () =>
    using(
      withSolution('x', ['u_t = u'], ['u = exp(t)'], { boundary: undefined, time }),
      { points: 4 },
      async (simulation) => {
        await simulation.advance(0.8);
        await expect(simulation.advance(0.9)).rejects.toThrow(/cannot advance/);
        const bytes = await saveCheckpoint(simulation);
        await expect(resumeSimulation(bytes, { end: 1 })).rejects.toThrow(/direction of time/);
        const resumed = await resumeSimulation(bytes);
        await resumed.advance();
        expect((await resumed.read('u'))[0]).toBeCloseTo(Math.exp(0.5), 5);
      },
    ));
});
