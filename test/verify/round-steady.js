/** Steady problems on shapes that take too long for the default tests. docs/steady.md quotes them. */
import { expect, test } from 'vitest';
import { solveSteady } from '../../src/api/steady.ts';
import { BALL, coverage, DISC, FIXED, L_EIGENVALUES, L_SHAPE, modes } from '../steady/shapes.js';
import { failure, largestError, mismatch } from '../steady/tools.js';

const realParts = ({ eigenvalues }) => eigenvalues.map(({ re }) => re);
const harmonic = (region, exact) => ({
  ...{ ...region, equations: 'lap(u) = 0', boundary: { all: 'exact' }, exact },
});

function expectCovered(result, most) {
  for (const [name, { max }] of Object.entries(result.errors))
    expect(max, name).toBeLessThan(Math.min(most, result.estimate.fields[name]));
}

test('the L-shaped membrane on a chosen grid', () => {
  const result = solveSteady({ ...L_SHAPE, ...FIXED, ...modes(3) });
  expect(mismatch(realParts(result), L_EIGENVALUES)).toBeLessThan(2e-3);
  expect(Math.max(...coverage(result, L_EIGENVALUES))).toBeLessThan(1);
  expect(result.warnings).toEqual([]);
});

// With an even count the corner lies between the nodes.
test.each([48, 65, 75, 90])('the estimate covers a singular corner on %d points', (points) => {
  const exact = 'u = (x^2 + y^2)^(1/3) sin((2/3) (atan2(x - y, -x - y) + 3 pi/4))';
  const result = solveSteady(harmonic(L_SHAPE, exact), { points });
  expectCovered(result, 0.05);
  expect(result.warnings.join()).toMatch(/re-entrant corner/);
});

test('an equilateral triangle has the eigenvalues of Lamé', () => {
  const exact = [3, 7, 7].map((n) => (16 * Math.PI ** 2 * n) / 9);
  const shape = {
    edge: [
      [0, 0],
      [1, 0],
      [0.5, 'sqrt(3)/2'],
    ],
  };
  const result = solveSteady({ domain: { x: [0, 1], y: [0, 1] }, shape, ...FIXED, ...modes(3) });
  expect(mismatch(realParts(result), exact)).toBeLessThan(1e-4);
  expect(Math.max(...coverage(result, exact))).toBeLessThan(1);
});

test("the eigenvalue may stand in a condition, as in Steklov's problem", () => {
  const result = solveSteady({
    ...{ ...DISC, equations: 'lap(u) = 0', boundary: { rim: 'u_n = s u' } },
    eigenvalue: { name: 's', count: 5 },
    grid: { points: 129 },
  });
  expect(mismatch(realParts(result), [0, 1, 1, 2, 2])).toBeLessThan(1e-8);
});

test('a radiating rod, in SI units and with no first guess', () => {
  const result = solveSteady(
    `
parameters: { k: 20, sigma: 5.67e-8, q: 1e7, R: 0.01 }
domain: { x: [-R, R], y: [-R, R] }
shape: { rim: x^2 + y^2 < R^2 }
equations: k lap(T) + q = 0
boundary: { rim: -k T_n = sigma (T^4 - 300^4) }
exact: T = (q R/(2 sigma) + 300^4)^0.25 + q (R^2 - x^2 - y^2)/(4 k)`,
    { points: 97, estimate: false },
  );
  expect(largestError(result)).toBeLessThan(1e-7);
});

test('a soap film between two rings is a catenoid', () => {
  const result = solveSteady({
    domain: { x: [-3, 3], y: [-3, 3] },
    shape: { inner: 'x^2 + y^2 > 2', outer: 'x^2 + y^2 < 9' },
    equations: 'div(grad(u)/sqrt(1 + dot(grad(u), grad(u)))) = 0',
    boundary: { all: 'exact' },
    exact: 'u = log(sqrt(x^2 + y^2) + sqrt(x^2 + y^2 - 1))',
  });
  expectCovered(result, 1e-4);
});

test("a quarter of a steel pipe under pressure has Lamé's displacements", () => {
  const result = solveSteady(`
parameters: { E: 2e11, nu: 0.3, p: 1e7, a: 0.05, b: 0.1 }
define:
  sxx: E (u_x + nu v_y)/(1 - nu^2)
  syy: E (v_y + nu u_x)/(1 - nu^2)
  sxy: E (u_y + v_x)/(2 + 2 nu)
  strain: p a^2 (1 - nu + (1 + nu) b^2/(x^2 + y^2))/(E (b^2 - a^2))
domain: { x: [0, b], y: [0, b] }
shape: { bore: x^2 + y^2 > a^2, rim: x^2 + y^2 < b^2 }
equations: [dx(sxx) + dy(sxy) = 0, dx(sxy) + dy(syy) = 0]
boundary:
  xmin: [u = 0, v_x = 0]
  ymin: [v = 0, u_y = 0]
  bore: [sxx x + sxy y = -p x, sxy x + syy y = -p y]
  rim: [sxx x + sxy y = 0, sxy x + syy y = 0]
exact: [u = strain x, v = strain y]`);
  // The bore moves by 4.9e-6.
  expectCovered(result, 4.9e-10);
});

test('a harmonic function in a ball', () => {
  expectCovered(solveSteady(harmonic(BALL, 'u = exp(x) cos(y) + z^3 - 3 z x^2')), 1e-5);
});

test('a ball has its eigenvalues, whole and as a section in r and z', () => {
  // The second is the square of the first root of tan(x) = x.
  const [first, second] = [Math.PI ** 2, 4.493409457909 ** 2];
  const ball = solveSteady({ ...BALL, ...FIXED, ...modes(4) }, { points: 17, estimate: false });
  expect(mismatch(realParts(ball), [first, second, second, second])).toBeLessThan(1e-3);
  const section = solveSteady({
    ...{ coordinates: 'cylindrical', domain: { r: [0, 1], z: [-1, 1] } },
    ...{ shape: { rim: 'r^2 + z^2 < 1' }, ...FIXED, ...modes(2) },
  });
  expect(mismatch(realParts(section), [first, second])).toBeLessThan(1e-5);
});

test('a part that no condition holds is singular, though the other part is held', () => {
  const problem = {
    domain: { x: [-2.5, 2.5], y: [-1.1, 1.1] },
    shape: { rims: '(abs(x) - 1.3)^2 + y^2 < 1' },
    ...{ equations: 'lap(u) = 1', boundary: { rims: 'u_n + step(x) u = 0' } },
  };
  expect(failure(problem)).toMatch(/NumericalError.*singular/);
});
