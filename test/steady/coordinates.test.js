import { expect, test } from 'vitest';
import { solveSteady } from '../../src/api/steady.ts';
import { solve } from '../../src/node/index.ts';
import { DRUM } from './bessel.js';
import { failure, largestError, mismatch, valuesAt } from './tools.js';

const DISC = { coordinates: 'polar', domain: { r: [0, 1], theta: [0, '2 pi'] } };
const HARMONIC = {
  ...{ ...DISC, equations: 'lap(u) = 0', boundary: { rmax: 'exact' } },
  exact: 'u = exp(r cos(theta)) cos(r sin(theta))',
};
const modes = (count) => ({ equations: 'lap(u) + k u = 0', eigenvalue: { name: 'k', count } });
const spectrum = (problem) => solveSteady(problem).eigenvalues.map(({ re }) => re);

test("a drum's eigenvalues are the squares of Bessel's zeros", () => {
  expect(
    mismatch(spectrum({ ...DISC, ...modes(5), boundary: { all: 'u = 0' } }), DRUM),
  ).toBeLessThan(1e-10);
});

test('the sphere has l (l + 1), 2l + 1 times', () => {
  const domain = { theta: [0, 'pi'], phi: [0, '2 pi'] };
  const ours = spectrum({ coordinates: 'spherical', domain, ...modes(6), grid: { points: 15 } });
  expect(mismatch(ours, [0, 2, 2, 2, 6, 6])).toBeLessThan(1e-7);
});

test('values, slopes and integrals hold at the origin', () => {
  const more = { outputs: { g: 'dot(grad(u), grad(u))' }, diagnostics: { total: 'u' } };
  const result = solveSteady({ ...HARMONIC, ...more }, { probes: [[0, 0]] });
  expect(largestError(result)).toBeLessThan(1e-10);
  expect(result.probes[0].values.g).toBeCloseTo(1, 8);
  expect(result.diagnostics.total.value).toBeCloseTo(Math.PI, 10);
});

test('a heated wire, in SI units', () => {
  const result = solveSteady({
    ...{ coordinates: 'cylindrical', domain: { r: [0, 1e-3] } },
    equations: 'div(20 grad(T)) + 1e9 = 0',
    boundary: { rmax: '-20 T_n = 5000 (T - 300)' },
    exact: 'T = 400 + 1e9 (1e-6 - r^2)/80',
  });
  expect(largestError(result)).toBeLessThan(1e-9);
});

test("hydrogen's ground state has a cusp at the origin, in SI units", () => {
  const [hbar, mass, coulomb] = [1.054571817e-34, 9.1093837e-31, 2.307077e-28];
  const problem = {
    ...{ coordinates: 'spherical', domain: { r: [0, 3e-9] }, parameters: { hbar, mass, coulomb } },
    equations: '-hbar^2 lap(psi)/(2 mass) - coulomb psi/r = E psi',
    boundary: { rmax: 'psi = 0' },
    eigenvalue: { name: 'E', count: 2, near: 'lowest' },
  };
  const rydberg = (mass * coulomb ** 2) / (2 * hbar ** 2);
  expect(mismatch(spectrum(problem), [-rydberg, -rydberg / 4])).toBeLessThan(1e-9);
});

test.each([
  [0, DRUM[0]],
  [1, DRUM[1]],
])('a quantum dot in SI units has the right condition at its centre, for m = %d', (m, exact) => {
  const problem = {
    ...{ coordinates: 'polar', domain: { r: [0, 1e-7] }, boundary: { rmax: 'psi = 0' } },
    equations: `-6.1e-39 (lap(psi) - ${m} psi/r^2) = E psi`,
    eigenvalue: { name: 'E', count: 1 },
  };
  expect(mismatch(spectrum(problem), [6.1e-25 * exact])).toBeLessThan(1e-9);
});

test("Bratu's equation on a disc", () => {
  const exact = 'u = log(8 (3 - sqrt(8))/(1 + (3 - sqrt(8)) r^2)^2)';
  const problem = { ...DISC, equations: 'lap(u) + exp(u) = 0', boundary: { all: 'u = 0' }, exact };
  expect(largestError(solveSteady(problem))).toBeLessThan(1e-10);
});

test.each([
  ['polar', 'r', 1, Math.log(2) / (2 * Math.PI)],
  ['spherical', 'r', 1, 1 / (4 * Math.PI)],
  ['spherical', 'theta', 'pi/2', -Math.log(Math.tan(0.25)) / (2 * Math.PI)],
])("a source at a pole gives Green's function: %s, %s", (coordinates, axis, end, exact) => {
  const problem = {
    coordinates,
    domain: { [axis]: [0, end] },
    equations: `-lap(u) = delta(${axis})`,
  };
  expect(valuesAt({ ...problem, boundary: { all: 'u = 0' } }, 0.5).u).toBeCloseTo(exact, 9);
});

test('a large grid is solved by iteration', async () => {
  const result = await solve(
    { ...HARMONIC, grid: { points: 80, basis: 'cubic' } },
    { backend: 'cpu' },
  );
  expect(largestError(result)).toBeLessThan(Math.min(1e-6, result.estimate.fields.u));
});

test('the origin takes no condition', () => {
  expect(failure({ ...HARMONIC, boundary: { rmin: 'u = 1', rmax: 'exact' } })).toMatch(
    /takes no condition/,
  );
});
