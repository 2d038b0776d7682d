import { describe, expect, it, vi } from 'vitest';
import { integral, multiply, parameter, TIME } from '../../src/language/expression.js';
import { valuesAt } from '../../src/model/faces.js';
import { readEvolution } from '../../src/model/read-evolution.js';
import { openSource } from '../../src/model/source.js';
import { solveSteady } from '../../src/node/index.js';
import { ADAPTERS, solve, using } from '../support/solve.js';

const line = (more) => ({
  ...{ domain: { x: [0, 1] }, grid: { points: 33 }, time: { end: 1 } },
  ...more,
});
const valuesAtEnd = (problem, options) =>
  using(problem, options, async (simulation) => {
    await simulation.advance();
    return simulation.values();
  });

it('takes the rough size of an integral anew for each problem and time', () => {
  const node = integral(multiply(parameter('a'), TIME));
  for (const [a, length] of [
    [2, 1],
    [-3, 5],
  ]) {
    const problem = line({
      parameters: { a },
      domain: { x: [0, length] },
      equations: 'u_t = a u',
      initial: 'u = 1',
    });
    const values = valuesAt([node], readEvolution(openSource(problem)), [[0]], NaN, [1, 2]).flat();
    expect(values).toEqual([expect.closeTo(a * length, 10), expect.closeTo(2 * a * length, 10)]);
  }
});

describe('integrals in equations', () => {
  // 80 × 60 nodes take more than one workgroup.
  const logistic = {
    domain: { x: [0, 2], y: [0, 1] },
    equations: 'u_t = 0.01 (1 + integral(u)) lap(u) + u (1 - integral(u))',
    initial: 'u = 0.1 (2 + cos(pi x) cos(pi y))/integral(2 + cos(pi x) cos(pi y))',
    boundary: { all: 'u_n = 0' },
    outputs: { mass: 'integral(u)' },
    grid: { points: [80, 60] },
    time: { end: 0.1 },
  };

  it.each(['cpu', ...ADAPTERS])(
    'give a nonlocal logistic term its closed form on %s',
    async (on) => {
      const { mass } = await valuesAtEnd(logistic, { on });
      expect(mass).toBeCloseTo(1 / (1 + 9 * Math.exp(-0.1)), 5);
    },
  );

  it('read nothing back between stages', () =>
    using(logistic, { on: 'llvmpipe', step: 1e-3, scheme: 'ssp-rk54' }, async (simulation) => {
      const readBack = vi.spyOn(simulation.backend.queue, 'readBack');
      await simulation.step(60);
      expect(readBack.mock.calls.length).toBeLessThan(8);
    }));

  it.each(['ssp-rk54', 'etdrk4', 'radau'])("keep Allen-Cahn's mass under %s", async (scheme) => {
    const { mass, top } = await valuesAtEnd(
      line({
        periodic: ['x'],
        equations: 'u_t = 0.002 u_xx + u - u^3 - integral(u - u^3)/integral(1)',
        initial: 'u = 0.2 + 0.3 cos(2 pi x)',
        outputs: { mass: 'integral(u)', top: 'max(u)' },
        time: { end: 8, scheme },
      }),
      {},
    );
    // The matrix of radau lacks the integral, so it is kept only as well as its iterations converge.
    expect(mass).toBeCloseTo(0.2, scheme === 'radau' ? 6 : 9);
    expect(top).toBeGreaterThan(0.9);
  });

  it('solve a constraint that has an integral of its own field', async () => {
    const { error } = await solve(
      line({
        equations: ['u_t = -u', 'p_xx = u + 30 integral(p)'],
        exact: ['u = exp(-t)', 'p = exp(-t) x (x - 1)/7'],
        ...{ initial: 'exact', boundary: { all: 'p = 0' } },
      }),
    );
    expect(error).toBeLessThan(1e-6);
  });
});

describe('integrals in conditions', () => {
  const nonlocal = line({
    ...{ equations: 'u_t = u_xx', exact: 'u = exp(x + t)', initial: 'exact' },
    boundary: { xmin: 'u = integral(u)/(exp(1) - 1)', xmax: 'u = exp(1) integral(x u)' },
    time: { end: 0.03, scheme: 'ssp-rk54' },
  });

  it('keep the fourth order', async () => {
    const [coarse, fine] = await Promise.all([17, 33].map((points) => solve(nonlocal, { points })));
    expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(3.7);
    expect((await solve(nonlocal, { on: 'llvmpipe' })).error).toBeLessThan(1e-5);
  });

  // The tank is smaller than a wall's cell, so that plain iteration would diverge.
  it.each(['cpu', 'llvmpipe'])('couple a small tank to a slab on %s', async (on) => {
    const { error } = await solve(
      line({
        // The first root of tan(q) = −V q, as in Crank's sheet in a stirred solution.
        parameters: { V: 0.002, q: 3.1353220915939546 },
        equations: 'u_t = u_xx',
        exact: 'u = 1 + exp(-q^2 t) cos(q x)',
        initial: 'exact',
        boundary: { xmin: 'u_x = 0', xmax: 'V u = 1 + V - integral(u)' },
        time: { end: 0.02 },
      }),
      { on },
    );
    expect(error).toBeLessThan(on === 'cpu' ? 1e-4 : 3e-4);
  });
});

describe('integrals over a face', () => {
  it('couple a tank to the flow through a wall, and lose nothing', async () => {
    const { total, tank } = await valuesAtEnd(
      line({
        equations: ['u_t = u_xx', '0.5 c_t = -integral(u_n, xmax)'],
        initial: ['u = x^2/2', 'c = 0.7'],
        boundary: { xmin: 'u_x = 0', xmax: 'u_n = 5 (c - u)' },
        outputs: { total: 'integral(u) + 0.5 max(c)', tank: 'max(c)' },
        time: { end: 5 },
      }),
      {},
    );
    expect(total).toBeCloseTo(1 / 6 + 0.35, 8);
    expect(tank).toBeCloseTo(total / 1.5, 5);
  });

  it("give a pipe wall's heat flow in SI units", () => {
    const { values, scalars } = solveSteady({
      coordinates: 'cylindrical',
      domain: { r: [0.05, 0.08], z: [0, 2] },
      equations: 'div(0.04 grad(T)) = 0',
      boundary: { rmin: 'T = 420', rmax: 'T = 300', all: 'T_z = 0' },
      outputs: { Q: 'integral(-0.04 T_n, rmax)', net: 'integral(T_n, all)', q: '-0.04 T_r' },
    });
    expect(scalars).toEqual(['Q', 'net']);
    expect(values.Q).toBeCloseTo((2 * Math.PI * 0.04 * 2 * 120) / Math.log(1.6), 6);
    expect(values.net).toBeCloseTo(0, 4);
  });

  it('follow the faces of a shape, and those of the box that it reaches', () => {
    const { values } = solveSteady(
      {
        domain: { x: [0, 1.1], y: [-1.1, 1.1] },
        shape: { rim: 'x^2 + y^2 < 1' },
        ...{ equations: 'lap(u) = 0', exact: 'u = exp(x) cos(y)', boundary: { all: 'exact' } },
        outputs: { arc: 'integral(1, rim)', flow: 'integral(u_n, rim)', side: 'integral(u, xmin)' },
      },
      { points: [25, 45], estimate: false },
    );
    expect(values.arc).toBeCloseTo(Math.PI, 5);
    expect(values.flow).toBeCloseTo(2 * Math.sin(1), 3);
    expect(values.side).toBeCloseTo(2 * Math.sin(1), 3);
  });
});

describe('integrals in steady problems', () => {
  const rod = { domain: { x: [0, 1] }, boundary: { all: 'u = 0' } };

  it("enter Newton's method", () => {
    const { errors, iterations } = solveSteady({
      ...rod,
      equations: '(1 + integral(u_x^2)) u_xx = -(1 + pi^2/2) pi^2 sin(pi x)',
      exact: 'u = sin(pi x)',
    });
    expect(errors.u.max).toBeLessThan(1e-9);
    expect(iterations).toBeLessThan(12);
  });

  it('fix a level that the conditions leave free, and enter eigenvalues', () => {
    const free = { ...rod, boundary: { all: 'u_x = 0' } };
    const level = {
      equations: 'u_xx + integral(u) = 3 - pi^2 cos(pi x)',
      exact: 'u = 3 + cos(pi x)',
    };
    expect(solveSteady({ ...free, ...level }).errors.u.max).toBeLessThan(1e-9);
    const modes = { equations: '-u_xx + 5 integral(u) = s u', eigenvalue: { name: 's', count: 2 } };
    const [first, second] = solveSteady({ ...free, ...modes }).eigenvalues;
    expect(first.re).toBeCloseTo(5, 8);
    expect(second.re).toBeCloseTo(Math.PI ** 2, 8);
  });

  it('are not integrated again under diagnostics', () => {
    const problem = { ...rod, domain: { x: [0, 2] }, equations: 'u_xx = -3' };
    const { diagnostics } = solveSteady({ ...problem, diagnostics: { a: 'u', b: 'integral(u)' } });
    for (const { value } of Object.values(diagnostics)) expect(value).toBeCloseTo(2, 10);
  });
});

it.each([
  ['u_t = integral(u, x)', /not along one axis/],
  ['u_t = integral(u, xmn)', /unknown face "xmn"; did you mean "xmin"/],
  ['u_t = integral(u, 0, 1)', /multiply e by step/],
  ['u_t = integral(u_t)', /an integral cannot use u_t/],
  ['u_t = u/max(u)', /for "outputs" and "time.stop"/],
])('refuses %s', (equations, message) =>
  expect(solve(line({ equations, initial: 'u = 1' }))).rejects.toThrow(message),
);
