import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solveSteady } from '../../src/api/steady.ts';
import { bisect, failure, largestError, LINE, SEEDED, SQUARE, valuesAt } from './tools.js';

const HARMONIC = 'u = exp(x)*cos(y)';
const TRACTION = ['u_y + v_x = exact'];

// prettier-ignore
const EXACT = {
  'Robin data': [SQUARE, 'lap(u) = 0', HARMONIC, { all: 'u_n + 2*u = exact' }],
  'Neumann data on three faces': [SQUARE, 'lap(u) = 0', HARMONIC, { all: 'u_n = exact', xmin: 'exact' }],
  'oblique derivatives': [SQUARE, 'lap(u) + u_xy = 3*u', 'u = exp(x + y)', { all: 'exact', xmax: 'u_x + u_y/2 = exact' }],
  'Helmholtz': [SQUARE, 'lap(u) + 100*u = 0', 'u = sin(6*x + 8*y)'],
  'three axes': [{ ...SQUARE, z: [0, 1] }, 'lap(u) = 3*u', 'u = exp(x + y + z)'],
  'a biharmonic equation': [SQUARE, 'lap(lap(u)) = 4*u', 'u = exp(x + y)', { all: ['exact', 'u_n = exact'] }],
  'the same as two equations': [SQUARE, ['lap(u) = v', 'lap(v) = 4*u'], ['u = exp(x + y)', 'v = 2*exp(x + y)'], { all: ['u = exact', 'u_n = exact'] }],
  'sixth order': [SQUARE, 'lap(lap(lap(u))) = 8*u', 'u = exp(x + y)', { all: ['exact', 'u_n = exact', 'u_nn = exact'] }],
  'plane elasticity': [SQUARE, ['3*u_xx + u_yy + 2*v_xy = 0', 'v_xx + 3*v_yy + 2*u_xy = 0'], [HARMONIC, 'v = -exp(x)*sin(y)'], { all: 'exact', xmax: ['3*u_x + v_y = exact', ...TRACTION] }],
  'a first-order system with both conditions on one field': [LINE, ['u_x = v', 'v_x = -u'], ['u = sin(x)', 'v = cos(x)'], { all: 'u = exact' }],
  'conditions that couple the fields': [SQUARE, ['lap(u) + v = 3*exp(x + y)', 'lap(v) - u = exp(x + y)'], ['u = exp(x + y)', 'v = u'], { all: 'exact', xmin: ['u = v', 'u_x + v_x = 2*exp(y)'] }],
  'an algebraic equation beside a differential one': [LINE, ['u_xx = v', 'v = u'], ['u = exp(x)', 'v = u'], { all: 'u = exact' }],
  'a minimal surface': [SQUARE, '(1 + u_y^2)*u_xx - 2*u_x*u_y*u_xy + (1 + u_x^2)*u_yy = 0', 'u = log(cos(y)/cos(x))'],
  'a matrix that is singular at zero': [LINE, 'dx(u*u_x) = 0', 'u = sqrt(1 + 3*x)'],
  'an equation with no value at zero': [LINE, 'u_xx = u_x^2/u', 'u = exp(x)'],
  'a singular coefficient at an end': [{ x: [0, 3] }, 'u_xx + 2*u_x/x + u^5 = 0', 'u = 1/sqrt(1 + x^2/3)', { xmin: ['u = 1', 'u_x = 0'] }],
  'a thin layer': [LINE, '1e-3*u_xx = u_x', 'u = exp(1000*(x - 1))'],
  'a kink in the source': [{ x: [-1, 2] }, 'u_xx = 6*abs(x)', 'u = abs(x)^3'],
};

describe('on the default grid', () => {
  test.each(Object.entries(EXACT))(
    '%s',
    (_, [domain, equations, exact, boundary = { all: 'exact' }]) => {
      const result = solveSteady({ domain, equations, exact, boundary });
      expect(largestError(result)).toBeLessThan(1e-7);
      expect(result.warnings).toEqual([]);
    },
  );

  test('a periodic axis takes the Fourier basis', () => {
    const domain = { x: [0, '2*pi'], y: [0, 1] };
    const problem = {
      domain,
      periodic: ['x'],
      equations: 'lap(u) = 0',
      exact: 'u = sin(2*x)*exp(2*y)',
    };
    expect(largestError(solveSteady({ ...problem, boundary: { all: 'exact' } }))).toBeLessThan(
      1e-11,
    );
  });
});

test('polynomials are exact, for any split of the conditions between the ends', () => {
  const coefficients = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 8, maxLength: 8 });
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 6 }),
      fc.nat(6),
      coefficients,
      (order, split, factors) => {
        const conditions = (count) =>
          Array.from({ length: count }, (_, k) => `${k ? `u_${'x'.repeat(k)}` : 'u'} = exact`);
        const first = Math.min(split, order);
        const formula = factors.map((factor, k) => `(${factor})*x^${k}`).join(' + ');
        const result = solveSteady({
          domain: LINE,
          define: { p: formula },
          equations: `u_${'x'.repeat(order)} + x*u = ${'dx('.repeat(order)}p${')'.repeat(order)} + x*p`,
          boundary: { xmin: conditions(first), xmax: conditions(order - first) },
          exact: 'u = p',
          grid: { points: 9 },
        });
        expect(largestError(result)).toBeLessThan(1e-7);
      },
    ),
    SEEDED,
  );
});

describe('spline bases', () => {
  const problem = {
    domain: LINE,
    equations: 'u_xx = -16*sin(4*x)',
    exact: 'u = sin(4*x)',
    boundary: { all: 'exact' },
  };
  const ring = {
    domain: { x: [0, '2*pi'] },
    periodic: ['x'],
    equations: 'u_xx - u = -2*sin(x)',
    exact: 'u = sin(x)',
  };

  test.each([
    ['cubic', problem, 4],
    ['quintic', problem, 4],
    ['modified-cubic', problem, 2],
    ['cubic', ring, 4],
  ])('%s converges at its order, and the estimate follows the error', (basis, given, order) => {
    const [coarse, fine] = [40, 80].map((points) => solveSteady(given, { basis, points }));
    expect(Math.log2(largestError(coarse) / largestError(fine))).toBeGreaterThan(order - 0.3);
    expect(coarse.estimate.fields.u / largestError(coarse)).toBeGreaterThan(0.4);
    expect(coarse.estimate.fields.u / largestError(coarse)).toBeLessThan(2);
  });
});

describe("Bratu's problem", () => {
  const bratu = (factor, initial) => ({
    domain: LINE,
    equations: `u_xx + ${factor}*exp(u) = 0`,
    boundary: { all: 'u = 0' },
    initial,
  });
  const middle = (factor, low, high) =>
    2 *
    Math.log(Math.cosh(bisect((s) => s - Math.sqrt(2 * factor) * Math.cosh(s / 4), low, high) / 4));

  test('has two branches, and the guess chooses', () => {
    expect(valuesAt(bratu(1), 0.5).u).toBeCloseTo(middle(1, 0, 4.8), 10);
    expect(valuesAt(bratu(1, 'u = 4*sin(pi*x)'), 0.5).u).toBeCloseTo(middle(1, 4.8, 20), 9);
  });

  test('is solved up to its fold at 3.51383, and refused beyond', () => {
    expect(valuesAt(bratu(3.5138), 0.5).u).toBeCloseTo(middle(3.5138, 0, 4.7987), 8);
    expect(failure(bratu(3.514))).toMatch(/^NumericalError: Newton.*no solution/);
  });
});

test('an exact solution with a removable singularity is still compared', () => {
  const problem = {
    domain: LINE,
    equations: 'u_xx + 2*u_x/x + u = 0',
    boundary: { xmin: ['u = 1', 'u_x = 0'] },
  };
  const result = solveSteady({ ...problem, exact: 'u = sin(x)/x' });
  expect(largestError(result)).toBeLessThan(1e-10);
  expect(result.warnings).toEqual([expect.stringMatching(/not finite at 1 of the nodes/)]);
});

test("Blasius' wall shear", () => {
  const boundary = { xmin: ['f = 0', 'f_x = 0'], xmax: 'f_x = 1' };
  const problem = {
    domain: { x: [0, 15] },
    equations: '2*f_xxx + f*f_xx = 0',
    boundary,
    outputs: { shear: 'f_xx' },
  };
  expect(valuesAt(problem, 0).shear).toBeCloseTo(0.332057336, 8);
});

test('fields in very different units are not taken for a singular problem', () => {
  const equations = ['1e13*w_xx = -M', 'M_xx = -10'];
  const { w } = valuesAt(
    { domain: { x: [0, 5000] }, equations, boundary: { all: ['w = 0', 'w_x = 0'] } },
    2500,
  );
  expect(w).toBeCloseTo((10 * 5000 ** 4) / 384e13, 10);
});

describe('what cannot be trusted', () => {
  const zero = { all: 'u = 0' };

  // prettier-ignore
  test.each([
    ['pure Neumann data', SQUARE, 'lap(u) = cos(pi*x)', { all: 'u_n = 0' }, /any constant can be added to u/],
    ['the same in a nonlinear equation', LINE, 'u_xx = u_x^2', { all: 'u_n = 0' }, /any constant can be added to u/],
    ['resonance', LINE, 'u_xx + pi^2*u = 1', zero, /singular.*resonance/],
    ['a repeated condition', LINE, 'u_xx = u', { xmin: ['u = 0', '2*u = 1'] }, /singular/],
    ['a beam that can turn', LINE, 'u_xxxx = 1', { xmin: ['u = 0', 'u_xx = 0'], xmax: ['u_xx = 0', 'u_xxx = 0'] }, /singular/],
    ["Cauchy data for Laplace's equation", SQUARE, 'lap(u) = 0', { xmin: ['u = 0', 'u_x = 1'], ymin: 'u = 0', ymax: 'u = 0' }, /ill-posed.*xmin has 2/],
  ])('%s is a numerical failure, with its cause', (_, domain, equations, boundary, cause) => {
    for (const points of [undefined, 12, 21]) {
      const message = failure({ domain, equations, boundary }, { points });
      expect(message).toMatch(/^NumericalError/);
      expect(message).toMatch(cause);
    }
  });

  test('a grid that is too coarse is warned of', () => {
    const { estimate, warnings } = solveSteady(
      { domain: LINE, equations: 'u_xx = sin(40*x)', boundary: zero },
      { points: 15 },
    );
    expect(estimate.converged).toBe(false);
    expect(warnings).toEqual([expect.stringMatching(/^Not converged.*15 and on 23/)]);
  });

  test('so is a source that both grids miss', () => {
    const equations = 'u_xx = 1 + 1000*exp(-((x - 0.47)/0.004)^2)';
    const { estimate, warnings } = solveSteady(
      { domain: LINE, equations, boundary: zero },
      { points: 21 },
    );
    // The source's strength is 4 √π, and the response to a unit one there is 0.47 × 0.53.
    expect(estimate.fields.u).toBeCloseTo(4 * Math.sqrt(Math.PI) * 0.47 * 0.53, 1);
    expect(estimate.converged).toBe(false);
    expect(warnings).toEqual([expect.stringMatching(/peak between the nodes/)]);
  });
});
