import { describe, expect, test } from 'vitest';
import { solveSteady } from '../../src/api/steady.ts';
import { largestError, LINE, SQUARE, valuesAt } from './tools.js';

describe('joins', () => {
  test('carry the flux between two materials', () => {
    const problem = {
      domain: LINE,
      define: { k: '1 + 9*step(x - 0.4)' },
      equations: 'dx(k*u_x) = 0',
      boundary: { xmin: 'u = 0', xmax: 'u = 1' },
      joins: [{ at: 0.4, continuous: ['u', 'k*u_x'] }],
    };
    const { probes, warnings } = solveSteady(problem, { probes: [[0.4]] });
    expect(probes[0].values.u).toBeCloseTo(0.4 / 0.46, 11);
    expect(warnings).toEqual([]);
  });

  test('can hold a spring, a support or a hinge', () => {
    const boundary = { all: ['w = 0', 'w_x = 0'] };
    const beam = (join) => ({
      domain: LINE,
      equations: 'w_xxxx = 1',
      boundary,
      joins: [{ at: 0.5, ...join }],
      grid: { points: 5 },
    });
    const spring = beam({ continuous: ['w', 'w_x', 'w_xx'], jump: 'w_xxx = -192*w' });
    expect(valuesAt(spring, 0.5).w).toBeCloseTo(1 / 768, 11);
    const support = beam({ continuous: ['w_x', 'w_xx'], left: 'w = 0', right: 'w = 0' });
    expect(valuesAt(support, 0.25).w).toBeCloseTo(0.5 ** 4 / 384, 11);
    const hinge = beam({ continuous: ['w', 'w_xxx'], left: 'w_xx = 0', right: 'w_xx = 0' });
    expect(valuesAt(hinge, 0.5).w).toBeCloseTo(0.5 ** 4 / 8, 11);
  });

  test('stand twice among the nodes, once for each side', () => {
    const joins = [{ at: 0.5, continuous: 'u_x', jump: 'u = 1' }];
    const problem = {
      domain: LINE,
      equations: 'u_xx = 0',
      boundary: { all: 'u = 0' },
      joins,
      grid: { points: 3 },
    };
    const { axes, fields, estimate } = solveSteady(problem);
    expect([...axes[0].nodes]).toEqual([0, 0.25, 0.5, 0.5, 0.75, 1]);
    expect([...fields.u]).toEqual([0, -0.25, -0.5, 0.5, 0.25, 0].map((u) => expect.closeTo(u, 12)));
    expect(estimate.converged).toBe(true);
  });
});

test('graded elements resolve a layer that one element cannot', () => {
  const problem = {
    domain: LINE,
    equations: '1e-10*u_xx = u',
    exact: 'u = exp(-1e5*x)',
    boundary: { all: 'exact' },
  };
  expect(
    largestError(solveSteady({ ...problem, grid: { points: 21, elements: [6e-5, 3e-4] } })),
  ).toBeLessThan(1e-9);
});

test('a point force projected on a plate gives the deflection of the series', () => {
  const boundary = { all: ['w = 0', 'w_nn = 0'] };
  const problem = {
    domain: SQUARE,
    loads: { f: { x: 0.5, y: 0.5 } },
    equations: 'lap(lap(w)) = f',
    boundary,
  };
  const { w } = valuesAt({ ...problem, grid: { points: 19 } }, 0.5, 0.5);
  expect(Math.abs(w / 0.0116 - 1)).toBeLessThan(0.01);
});

describe('time as an axis', () => {
  const string = {
    domain: { x: [0, 'pi'], t: [0, 10] },
    initial: 'exact',
    boundary: { all: 'u = 0' },
  };
  const grid = { points: { x: 13, t: 9 }, elements: 10 };

  test('solves the heat equation in one piece', () => {
    const domain = { x: [0, 'pi'], t: [0, 1] };
    const result = solveSteady({
      ...string,
      domain,
      equations: 'u_t = u_xx',
      exact: 'u = exp(-t)*sin(x)',
    });
    expect(largestError(result)).toBeLessThan(1e-11);
    expect(result.axes.map(({ name }) => name)).toEqual(['x', 't']);
  });

  test.each([
    ['u_tt = u_xx', 'u = cos(t)*sin(x)'],
    [
      ['u_t = v', 'v_t = u_xx'],
      ['u = cos(t)*sin(x)', 'v = -sin(t)*sin(x)'],
    ],
  ])('repeated elements do not amplify short waves: %s', (equations, exact) => {
    expect(largestError(solveSteady({ ...string, equations, exact, grid }))).toBeLessThan(1e-7);
  });

  test('a pendulum returns after the period that the elliptic integral gives', () => {
    let [a, b] = [1, Math.cos(1)];
    for (let k = 0; k < 8; k++) [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
    const period = (2 * Math.PI) / a;
    const problem = {
      domain: { t: [0, period] },
      equations: 'q_tt + sin(q) = 0',
      initial: ['q = 2', 'q_t = 0'],
    };
    expect(valuesAt({ ...problem, grid: { elements: 6 } }, period / 2).q).toBeCloseTo(-2, 9);
  });

  test('a periodic time axis gives the settled response', () => {
    const problem = {
      domain: { t: [0, '2*pi'] },
      periodic: ['t'],
      equations: 'u_t + u = 2*cos(t)',
    };
    expect(largestError(solveSteady({ ...problem, exact: 'u = cos(t) + sin(t)' }))).toBeLessThan(
      1e-12,
    );
  });
});
