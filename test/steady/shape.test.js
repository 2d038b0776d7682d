import { expect, test } from 'vitest';
import { solveSteady } from '../../src/api/steady.ts';
import { slowTest } from '../support/slow.js';
import { DRUM } from './bessel.js';
import { coverage, DISC, FIXED, L_EIGENVALUES, L_SHAPE, modes, QUARTER_RING } from './shapes.js';
import { failure, largestError, mismatch } from './tools.js';

const realParts = ({ eigenvalues }) => eigenvalues.map(({ re }) => re);

slowTest('a drum has its double eigenvalues, within their estimates', () => {
  const result = solveSteady({ ...DISC, ...FIXED, ...modes(5) });
  expect(mismatch(realParts(result), DRUM)).toBeLessThan(1e-4);
  expect(Math.max(...coverage(result, DRUM))).toBeLessThan(1);
  expect(result.warnings).toEqual([]);
});

slowTest('the estimate covers the error of an L-shaped membrane', () => {
  const result = solveSteady({ ...L_SHAPE, ...FIXED, ...modes(3) }, { points: 65 });
  expect(mismatch(realParts(result), L_EIGENVALUES)).toBeLessThan(2e-3);
  expect(Math.max(...coverage(result, L_EIGENVALUES))).toBeLessThan(1);
});

test('values, slopes and integrals hold up to the wall, and there are none outside', () => {
  const problem = {
    ...{ ...DISC, equations: 'lap(u) = 0', boundary: { rim: 'exact' } },
    ...{ exact: 'u = exp(x) cos(y)', outputs: { g: 'u_x' }, diagnostics: { total: 'u' } },
  };
  const result = solveSteady(problem, { points: 41, probes: [[0.28, 0.96]], samples: 12 });
  expect(largestError(result)).toBeLessThan(Math.min(1e-7, result.estimate.fields.u));
  expect(result.probes[0].values.u).toBeCloseTo(Math.exp(0.28) * Math.cos(0.96), 6);
  expect(result.probes[0].values.g).toBeCloseTo(Math.exp(0.28) * Math.cos(0.96), 4);
  expect(result.diagnostics.total.value).toBeCloseTo(Math.PI, 5);
  for (const { fields, depth } of [result, result.plot]) {
    expect(depth[0]).toBeLessThan(0);
    expect([...fields.u].map(Number.isNaN)).toEqual([...depth].map((own) => own < 0));
  }
});

test('slopes on both walls of a corner keep the order', () => {
  const problem = {
    ...{ ...QUARTER_RING, equations: 'lap(u) = 0', exact: 'u = log(x^2 + y^2)/2' },
    boundary: { all: 'u_n = 0', bore: 'u_n = -2', rim: 'u = 0' },
  };
  const [coarse, fine] = [33, 65].map((points) =>
    largestError(solveSteady(problem, { points, estimate: false })),
  );
  expect(Math.log2(coarse / fine)).toBeGreaterThan(3.5);
});

test('two faces may share a straight wall, and the estimate covers the place where they meet', () => {
  const problem = {
    domain: DISC.domain,
    shape: { ...DISC.shape, insulated: 'y > 0 or x > 0', held: 'y > 0 or x <= 0' },
    equations: 'lap(u) = 0',
    boundary: { rim: 'exact', held: 'u = 0', insulated: 'u_n = 0' },
    exact: 'u = (x^2 + y^2)^0.25 sin(atan2(abs(y), x)/2)',
  };
  const result = solveSteady(problem, { points: 41 });
  expect(largestError(result)).toBeLessThan(Math.min(0.2, result.estimate.fields.u));
});

test('a simply supported plate is two equations', () => {
  const problem = {
    ...{ ...DISC, equations: ['lap(u) = v', 'lap(v) = 64'], boundary: { rim: ['u = 0', 'v = 0'] } },
    exact: 'u = (x^2 + y^2)^2 - 4 (x^2 + y^2) + 3',
  };
  expect(largestError(solveSteady(problem, { points: 25, estimate: false }))).toBeLessThan(1e-9);
});

test('a closed cavity has the frequency 0, not a complex pair', () => {
  const problem = {
    ...{ ...DISC, equations: '343^2 lap(p) + omega^2 p = 0', boundary: { rim: 'p_n = 0' } },
    eigenvalue: { name: 'omega', count: 3 },
  };
  const result = solveSteady(problem, { points: 25, estimate: false });
  expect(realParts(result).slice(0, 2)).toEqual([0, 0]);
  expect(realParts(result)[2] / 343).toBeCloseTo(1.841184, 3);
  expect(result.warnings).toEqual([]);
});

test("a point source gives Green's function, and the estimate leaves it out", () => {
  const problem = { ...DISC, ...FIXED, equations: '-lap(u) = delta(x) delta(y)' };
  const { probes, estimate, warnings } = solveSteady(problem, { points: 41, probes: [[0.5, 0]] });
  const error = Math.abs(probes[0].values.u - Math.log(2) / (2 * Math.PI));
  expect(error).toBeLessThan(Math.min(1e-5, estimate.fields.u));
  expect(estimate.relative).toBeLessThan(0.02);
  expect(warnings[0]).toMatch(/infinite at a point source. Values within 0.2 /);
});

test.each([
  [{ boundary: { rim: 'u_n = 0' } }, {}, /NumericalError.*any constant can be added to u/],
  [{ equations: 'lap(lap(u)) = 1' }, {}, /InputError.*of order 4.*coordinates/],
  [
    {
      equations: ['lap(u) = p_x', 'lap(v) = p_y', 'u_x + v_y = 0'],
      boundary: { rim: ['u = y', 'v = 0'] },
    },
    {},
    /InputError: equations\[2\].*run with the key "time"/,
  ],
  [{ boundary: { xmin: 'u = 0' } }, {}, /InputError.*no condition on the face rim/],
  [{}, { probes: [[0.9, 0.9]] }, /InputError: probes\[0\].*outside the shape/],
])('%j with %j is refused', (change, options, message) => {
  const problem = { ...DISC, ...FIXED, equations: 'lap(u) = 1', ...change };
  expect(failure(problem, { points: 21, ...options })).toMatch(message);
});
