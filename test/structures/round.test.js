import { expect, test } from 'vitest';
import { solveSteady } from '../../src/api/steady.ts';
import { besselJ, besselZero } from '../steady/bessel.js';
import { bisect, failure, mismatch, valuesAt } from '../steady/tools.js';
import { slowTest } from '../support/slow.js';

test('a clamped disc has the frequencies of its Bessel functions', () => {
  const [radius, D, mass] = [0.25, 2300, 39];
  const result = solveSteady({ plate: { radius, edges: 'C', D, mass, modes: 3 } });
  const root = (m, low) => {
    const equation = (k) =>
      besselJ(m, k) * besselJ(m + 1, k, 1) + besselJ(m, k, 1) * besselJ(m + 1, k);
    return bisect(equation, low, low + 1) ** 2;
  };
  const parameters = result.frequencies.map((f) => f * radius ** 2 * Math.sqrt(mass / D));
  expect(parameters[0]).toBeCloseTo(10.2158, 4);
  expect(mismatch(parameters, [root(0, 3), root(1, 4), root(1, 4)])).toBeLessThan(1e-10);
  expect(result).toMatchObject({ coordinates: 'polar', warnings: [] });
});

test('under pressure it sags by q a^4/(64 D)', () => {
  const [a, D, q] = [0.25, 2300, 1e5];
  const problem = { plate: { radius: a, edges: 'clamped', D, load: q } };
  const [centre, rim] = solveSteady(problem, {
    probes: [
      [0, 0],
      [a, 1],
    ],
  }).probes.map(({ values }) => values);
  const ours = [centre.deflection, centre.moment_theta, rim.moment_r, rim.shear_r];
  const exact = [(q * a ** 4) / (64 * D), (1.3 * q * a * a) / 16, (-q * a * a) / 8, (-q * a) / 2];
  expect(mismatch(ours, exact)).toBeLessThan(1e-10);
});

slowTest.each([
  ['disc', 0, 'S'],
  ['ring', 0.5, 'CS'],
])('the resultants of a %s are those of its equation', (_, inner, edges) => {
  const load = 'exp(r cos(theta - 1)/2)';
  const ours = valuesAt(
    { plate: { radius: [inner, 2], edges, D: 3, foundation: 2, load } },
    1.2,
    2,
  );
  const written = {
    coordinates: 'polar',
    domain: { r: [inner, 2], theta: [0, '2 pi'] },
    equations: `3 lap(lap(w)) + 2 w = ${load}`,
    boundary: {
      rmax: ['w = 0', 'w_rr + 0.3 w_r/r = 0'],
      ...(inner && { rmin: ['w = 0', 'w_r = 0'] }),
    },
    outputs: {
      ...{ deflection: 'w', slope_r: 'w_r', slope_theta: 'w_theta/r' },
      moment_r: '-3 (0.7 w_rr + 0.3 lap(w))',
      moment_theta: '-3 (lap(w) - 0.7 w_rr)',
      moment_rtheta: '-2.1 dr(w_theta/r)',
      ...{ shear_r: '-3 dr(lap(w))', shear_theta: '-3 dtheta(lap(w))/r' },
    },
    grid: { points: [23, 17] },
  };
  const theirs = valuesAt(written, 1.2, 2);
  for (const name of Object.keys(ours)) expect(ours[name], name).toBeCloseTo(theirs[name], 6);
});

test('a free disc has three rigid motions, and a clamped one buckles at a zero of J1', () => {
  const free = solveSteady({ plate: { radius: 1, edges: 'F', modes: 4 } }).frequencies;
  expect(free.map((f) => f > 0)).toEqual([false, false, false, true]);
  const { bucklingLoads } = solveSteady({ plate: { radius: 1, edges: 'C', buckling: 1 } });
  expect(bucklingLoads[0]).toBeCloseTo(besselZero(1, 3.8) ** 2, 9);
  const beyond = solveSteady({ plate: { radius: 1, edges: 'C', compression: 20, load: 1 } });
  expect(beyond.warnings.join()).toMatch(/unstable/);
});

test('waves beyond the first grid are not missed', () => {
  const spokes = solveSteady({
    plate: { radius: 1, edges: 'C', load: '32*31*32 r^30 cos(30 theta)' },
    exact: 'deflection = r^30 (1 - r^2)^2 cos(30 theta)',
  });
  expect(spokes.errors.deflection.max).toBeLessThan(1e-12);
  // A narrow ring is nearly a clamped strip, which buckles in waves, below the 4 π²/b² of a column.
  const ring = solveSteady({ plate: { radius: [0.9, 1], edges: 'CC', buckling: 1 } });
  expect((ring.bucklingLoads[0] * 0.01) / Math.PI ** 2).toBeLessThan(3.9);
  expect(ring.points[1]).toBeGreaterThan(40);
});

test("a point force has Michell's deflection, within the estimate", () => {
  const problem = { plate: { radius: 1, edges: 'C', forces: { at: [0.5, 1], force: '16 pi' } } };
  const { probes, estimate } = solveSteady(problem, { probes: [[0.5, 1]], points: 21 });
  expect(Math.abs(probes[0].values.deflection - 0.75 ** 2)).toBeLessThan(
    2 * estimate.fields.deflection,
  );
  expect(estimate.relative).toBeLessThan(0.01);
});

test.each([
  [{ radius: -1 }, /plate\.radius/],
  [{ radius: [2, 1] }, /inner radius comes first/],
  [{ radius: [-1, 1] }, /cannot be negative/],
  [{ radius: [0.5, 1] }, /should be 2 of the letters/],
  [{ size: [1, 1] }, /"size" or "radius"/],
  [{ 'gradient-length': 0.1 }, /only the theory kirchhoff/],
  [{ compression: { x: 1 } }, /one compression/],
  [{ forces: { at: [2, 0], force: 1 } }, /must lie on the plate/],
  [{ edges: 'F' }, /NumericalError.*rigid body/],
])('%j is refused', (change, message) => {
  expect(failure({ plate: { radius: 1, edges: 'C', load: 1, ...change } })).toMatch(message);
});
