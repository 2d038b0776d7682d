/** Grids just beyond the direct solver, against exact solutions and against that solver. */
import { describe, expect, test } from 'vitest';
import { InputError, NumericalError, solve, solveSteady } from '../../src/index.js';
import { requestDevice } from '../../src/node/index.js';

const SQUARE = { x: [0, 1], y: [0, 1] };
const CUBIC = { points: [73, 71], basis: 'cubic' };
const ONCE = { estimate: false };
const U = 'u = exp(x) sin(2 y + 1)';
const plane = (equations, more) => ({
  ...{ domain: SQUARE, equations, grid: CUBIC },
  boundary: { all: more?.exact ? 'exact' : 'u = 0' },
  ...more,
});
const poisson = (more) => plane('lap(u) = -3 exp(x) sin(2 y + 1)', { exact: U, ...more });
const VARIABLE = plane('div((1 + x y) grad(u)) = exp(x + y) (2 + 2 x y + x + y)', {
  exact: 'u = exp(x + y)',
});
const ROBIN = { all: 'exact', xmax: 'u_x + 3 u = exact', ymin: 'u_y = exact' };
const graded = (count) =>
  Array.from({ length: count }, (_, i) => Math.expm1(i / (count - 1)) / Math.expm1(1));
const worst = ({ errors }) => Math.max(...Object.values(errors).map(({ max }) => max));

describe('exact solutions', () => {
  // prettier-ignore
  test.each([
    ['Chebyshev nodes and mixed faces', poisson({ boundary: ROBIN, grid: { points: 72 } }), 1e-12, 6],
    ['listed nodes', poisson({ grid: { nodes: [graded(75), graded(70)] } }), 1e-6, 20],
    ['a mixed derivative', plane('u_xx + u_xy + u_yy = 3 exp(x + y)', { exact: 'u = exp(x + y)' }), 1e-7, 30],
    ['waves', plane('lap(u) + 625 u = 0', { exact: 'u = sin(15 x + 20 y)' }), 3e-3, 6],
    ['slopes alone', plane('lap(u) = 4', { exact: 'u = x^2 + y^2 - 2/3', boundary: { all: 'u_n = exact' } }), 1e-9, 6],
    ['a periodic axis', plane('u_rr + u_r/r + u_aa/r^2 = 0', {
      domain: { r: [0.1, 1], a: [0, '2*pi'] }, periodic: ['a'], exact: 'u = r^3 cos(3 a)', grid: { points: [260, 20] },
    }), 1e-9, 25],
    ['an axis of symmetry', plane('dr(r T_r) + r T_zz = r (4 r^2 - 3) exp(z - r^2)', {
      domain: { r: [0, 1], z: [0, 1] }, exact: 'T = exp(z - r^2)', boundary: { rmax: 'exact', zmin: 'exact', zmax: 'exact' },
    }), 1e-6, 20],
    ['layers of copper and air, in SI units', plane('div(k grad(T)) = 0', {
      domain: { x: [0, 1e-3], y: [0, 0.1] }, define: { k: '400 - 399.974*step(x - 4.1e-4)' },
      exact: 'T = 300 + 1e3*(min(x, 4.1e-4)/400 + max(x - 4.1e-4, 0)/0.026)',
      boundary: { all: 'T_n = 0', xmin: 'T = 300', xmax: 'k T_x = 1e3' },
    }), 1e-6, 25],
    ['a minimal surface', plane('div(grad(u)/sqrt(1 + u_x^2 + u_y^2)) = 0', { exact: 'u = log(cos(y)/cos(x))' }), 1e-6, 40],
    ['two fields, of which one is 0', plane(['lap(u) + 2 dx(u_x + v_y) = 6', 'lap(v) + 2 dy(u_x + v_y) = 0'], {
      exact: ['u = x^2', 'v = 0'], grid: { points: 51 },
    }), 1e-9, 60],
    ['a cube', plane('div((1 + x y z) grad(u)) = exp(x + y + z) (3 + 3 x y z + x y + y z + x z)', {
      domain: { ...SQUARE, z: [0, 1] }, exact: 'u = exp(x + y + z)', grid: { points: 18 },
    }), 1e-10, 35],
    ['a line', plane('u_xx = -sin(x)', { domain: { x: [0, 1] }, exact: 'u = sin(x)', grid: { points: 6000 } }), 1e-9, 15],
  ])('%s', async (_, problem, bound, evaluations) => {
    const result = await solve(problem, ONCE);
    expect(worst(result)).toBeLessThan(bound);
    expect(result.iterative.evaluations).toBeLessThanOrEqual(evaluations);
    expect(result.warnings).toEqual([]);
  });

  test('the result has its estimate, probes, outputs and integrals', async () => {
    const result = await solve(
      { ...VARIABLE, outputs: { slope: 'u_x' }, diagnostics: { total: 'u' } },
      { probes: [[0.3, 0.4]], samples: 5 },
    );
    expect(result.estimate.fields.u / worst(result)).toBeGreaterThan(0.5);
    expect(result.estimate.fields.u / worst(result)).toBeLessThan(10);
    expect(result.probes[0].values.u).toBeCloseTo(Math.exp(0.7), 7);
    expect(result.probes[0].values.slope).toBeCloseTo(Math.exp(0.7), 6);
    expect(result.diagnostics.total.value).toBeCloseTo((Math.E - 1) ** 2, 7);
    expect(result.plot.fields.u[24]).toBeCloseTo(Math.exp(2), 12);
  });
});

// prettier-ignore
test.each([
  ['radiation alone sets the level', plane('div((20 + 0.01 T) grad(T)) + 1e6 = 0', {
    domain: { x: [0, 0.1], y: [0, 0.1] }, boundary: { all: '-(20 + 0.01 T) T_n = 5.67e-8 (T^4 - 300^4)' },
  }), [0.05, 0.05]],
  ['uptake with a pole below 0', plane('2e-9 lap(c) = 0.006 c/(0.02 + c)', {
    domain: { x: [0, 1e-3], y: [0, 1e-3] }, boundary: { all: 'c = 0.2' },
  }), [4e-4, 5e-4]],
  ['a conductivity that is negative at 0 K', plane(['div(s grad(V)) = 0', '400 lap(T) + s (V_x^2 + V_y^2) = 0'], {
    domain: { x: [0, 1e-3], y: [0, 1e-4] }, define: { s: '6e7/(1 + 0.004 (T - 300))' }, grid: { points: [401, 7] },
    boundary: { all: ['V_n = 0', 'T_n = 0'], xmin: ['V = 0', 'T = 300'], xmax: ['V = 0.1', 'T = 300'] },
  }), [4e-4, 0], [25, 5]],
  ['a circling flow', plane('0.03 lap(u) = sin(pi x) cos(pi y) u_x - cos(pi x) sin(pi y) u_y', {
    boundary: { all: 'u_n = 0', xmin: 'u = 0', xmax: 'u = 1' },
  }), [0.2, 0.7]],
])('the direct solver agrees: %s', async (_, problem, at, points = 19) => {
  const options = { ...ONCE, probes: [at] };
  const [{ values }] = (await solve(problem, options)).probes;
  const [direct] = solveSteady({ ...problem, grid: { points } }, options).probes;
  for (const name of Object.keys(values)) expect(values[name] / direct.values[name]).toBeCloseTo(1, 4);
});

test('the GPU, refined, gives the digits of float64', async () => {
  const device = await requestDevice('llvmpipe');
  const result = await solve({ ...VARIABLE, grid: { points: 72 } }, { ...ONCE, device });
  expect(result.iterative.backend).toBe('gpu');
  expect(worst(result)).toBeLessThan(1e-11);
});

describe('eigenvalues', () => {
  const valuesOf = async (problem) => (await solve(problem, ONCE)).eigenvalues;
  const expectClose = (found, exact, digits) => {
    expect(found).toHaveLength(exact.length);
    found.forEach(({ re }, k) => expect(re / exact[k]).toBeCloseTo(1, digits));
  };

  test('are repeated as often as they occur, in any units', async () => {
    const well = plane('-6e-39 lap(p) = E p', {
      domain: { x: [0, 1e-8], y: [0, 1e-8] },
      boundary: { all: 'p = 0' },
      grid: { ...CUBIC, points: 72 },
      eigenvalue: { name: 'E', count: 4 },
    });
    const exact = [2, 5, 5, 8].map((own) => 6e-23 * Math.PI ** 2 * own);
    expectClose(await valuesOf(well), exact, 5);
  });

  test('may be the highest of a square', async () => {
    const guide = plane('lap(u) + 400 u = b^2 u', {
      eigenvalue: { name: 'b', count: 2, near: 'highest' },
    });
    const exact = [2, 5].map((own) => Math.sqrt(400 - Math.PI ** 2 * own));
    expectClose(await valuesOf(guide), exact, 6);
  });

  test('may be complex, and near a number', async () => {
    const ring = plane('u_xx - 3 u_x + L u = 0', {
      ...{
        domain: { x: [0, 1] },
        periodic: ['x'],
        boundary: undefined,
        grid: { points: 5001, basis: 'cubic' },
      },
      eigenvalue: { name: 'L', count: 2, near: 40 },
    });
    const found = await valuesOf(ring);
    expectClose(found, [4 * Math.PI ** 2, 4 * Math.PI ** 2], 6);
    expect(found.map(({ im }) => (im / Math.PI).toFixed(5))).toEqual(['6.00000', '-6.00000']);
  });
});

describe('failures', () => {
  const closed = { all: 'u_n = 0' };
  // prettier-ignore
  test.each([
    [NumericalError, /no steady state.* by 100%/, plane('lap(u) = 1', { boundary: closed })],
    [NumericalError, /did not converge: .*residual is \d/, plane('lap(u) + 7.5 exp(u) = 0')],
    [NumericalError, /singular.*resonance/, plane('lap(u) + 2 pi^2 u = 1', { grid: { points: 72 } })],
    [NumericalError, /singular.*level/, plane('dx(u_x + x u) + u_yy = 0', { boundary: { ...closed, xmax: 'u_x + u = 0' } })],
    [InputError, /not a finite number at x = 0.5/, plane('lap(u) = 1/(x - 0.5)', { grid: { ...CUBIC, points: [65, 81] } })],
    [InputError, /does not take a derivative of order 4/, plane('lap(lap(u)) = 1', { boundary: { all: ['u = 0', 'u_n = 0'] }, grid: { points: 72 } })],
    [InputError, /does not take .* opposite signs/, plane('u_xx = u_yy + 1')],
    [InputError, /there is no highest L/, plane('lap(u) + L u = 0', { eigenvalue: { name: 'L', near: 'highest' } })],
  ])('$1', async (kind, message, problem) => {
    const error = await solve(problem, ONCE).catch((own) => own);
    expect(error).toBeInstanceOf(kind);
    expect(error.message).toMatch(message);
  });

  test('the synchronous call names the one that takes the grid', () => {
    expect(() => solveSteady(poisson())).toThrow(/at most 5000\. The asynchronous solve\(\)/);
  });

  test('a signal ends the iteration', async () => {
    const controller = new AbortController();
    const onProgress = () => controller.abort();
    await expect(solve(VARIABLE, { signal: controller.signal, onProgress })).rejects.toThrow(
      /abort/,
    );
  });
});
