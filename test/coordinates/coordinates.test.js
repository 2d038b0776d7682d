import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve as solveChecked } from '../../src/node/index.js';
import { besselJ, besselZero } from '../steady/bessel.js';
import { solve, using } from '../support/solve.js';
import { carried, DISC, flow, HARMONICS, heat, orderOf, poisson, SPHERE } from './problems.js';

const atEnd = (problem, options, look) =>
  using(problem, options, async (simulation) => {
    await simulation.advance();
    return look(simulation);
  });

test.each(['cpu', 'llvmpipe'])('heat on the sphere is right to 1e-5 on %s', async (on) => {
  expect((await solve(HARMONICS, { on, points: [65, 16] })).error).toBeLessThan(1e-5);
});

test('the centre of a disc keeps fourth order under the exponential scheme', async () => {
  expect(await orderOf(heat(DISC), [11, 16], { scheme: 'etdrk4' })).toBeGreaterThan(3.7);
});

test('a Poisson constraint on a disc has fourth order', async () => {
  expect(await orderOf(poisson(DISC), [11, 16])).toBeGreaterThan(3.7);
});

test('a flow crosses the centre of a disc', async () => {
  expect((await solve(flow(DISC), { points: [17, 16] })).error).toBeLessThan(1e-3);
});

test("a drum's mode keeps its shape, at a step that the crowded centre does not set", async () => {
  const k = besselZero(1, 3.8);
  const series = Array.from({ length: 12 }, (_, n) => `(1 - s/${(n + 1) * (n + 2)}*`).join('');
  const drum = {
    ...DISC,
    define: { s: `(${k} r/2)^2` },
    equations: 'u_tt = lap(u)',
    initial: [`u = ${k / 2} r cos(theta) ${series}1${')'.repeat(12)}`, 'u_t = 0'],
    boundary: { all: 'u = 0' },
    time: { end: 2 },
  };
  await atEnd(drum, { points: [33, 64], scheme: 'rk4' }, async (simulation) => {
    const { u } = await simulation.probe([0.4, 1]);
    expect(u).toBeCloseTo(besselJ(1, 0.4 * k) * Math.cos(1) * Math.cos(2 * k), 4);
    // The first ring's nodes are a tenth of a spacing apart.
    expect(2 / simulation.status.steps).toBeGreaterThan(0.3 / 32);
  });
});

test('an insulated body has its volume and keeps its heat, in any units', async () => {
  const bodies = fc.constantFrom(
    ['polar', {}, (R) => Math.PI * R ** 2],
    ['polar', { theta: [0, '2 pi'] }, (R) => Math.PI * R ** 2],
    ['cylindrical', { z: [0, 'R'] }, (R) => Math.PI * R ** 3],
    ['spherical', {}, (R) => (4 * Math.PI * R ** 3) / 3],
  );
  const sizes = [fc.integer({ min: -8, max: 6 }), fc.integer({ min: 9, max: 20 })];
  const property = async ([coordinates, more, volumeOf], exponent, points) => {
    const problem = {
      coordinates,
      parameters: { R: 10 ** exponent },
      domain: { r: [0, 'R'], ...more },
      equations: 'u_t = R^2 div((1 + u) grad(u))',
      initial: `u = 2 + cos(3 r/R) ${more.theta ? '+ r sin(theta)/R' : ''}`,
      boundary: { all: 'u_n = 0' },
      diagnostics: { heat: 'u', volume: '1' },
      time: { end: 0.005 },
    };
    const sums = await atEnd(problem, { points }, (simulation) => simulation.diagnostics());
    expect(sums.volume.value / volumeOf(10 ** exponent)).toBeCloseTo(1, 10);
    expect(Math.abs(sums.heat.drift)).toBeLessThan(1e-12);
  };
  await fc.assert(fc.asyncProperty(bodies, ...sizes, property), { seed: 1, numRuns: 6 });
});

describe('in a ball', () => {
  const ball = { coordinates: 'spherical', domain: { r: [0, 1] }, time: { end: 0.1 } };

  test('sin(r)/r has its limit at the centre', async () => {
    const mode = { equations: 'u_tt = lap(u)', exact: 'u = sin(pi r) cos(pi t)/r' };
    const problem = { ...ball, ...mode, initial: 'exact', boundary: { all: 'u = 0' } };
    expect((await solve(problem, { points: 65 })).error).toBeLessThan(1e-5);
  });

  test('a source at the centre is a unit, and its error is judged beside it', async () => {
    const source = { equations: 'u_t = lap(u) + delta(r)', initial: 'u = 0' };
    const { estimate, diagnostics } = await solveChecked(
      { ...ball, ...source, boundary: { all: 'u_n = 0' }, diagnostics: { heat: 'u' } },
      { backend: 'cpu' },
    );
    expect(diagnostics.heat.value).toBeCloseTo(0.1, 10);
    expect(estimate).toMatchObject({ converged: true, singularAt: [0] });
  });

  test('the momentum of a gas vanishes at the centre, and its density does not', async () => {
    const gas = {
      define: { u: 'm/rho', p: '0.4 (E - m u/2)' },
      equations: ['rho_t + div(m) = 0', 'm_t + div(m u) + dr(p) = 0', 'E_t + div((E + p) u) = 0'],
      initial: ['rho = 1 - 0.8 step(r - 0.5)', 'm = 0', 'E = 2.5 - 2 step(r - 0.5)'],
      boundary: { rmax: 'm = 0' },
      grid: { basis: 'weno', points: 65 },
    };
    const { fields } = await solve({ ...ball, ...gas });
    expect(fields.m[0]).toBe(0);
    expect(fields.rho[0]).toBeCloseTo(1, 6);
  });
});

test('a field that a slope drives turns with the angle at the centre', async () => {
  const driven = {
    equations: ['p_t = lap(p)', 'u_t = p_r', 's_t = u'],
    exact: ['p = X', 'u = t cos(theta)', 's = t^2 cos(theta)/2'],
  };
  const problem = { ...heat(DISC, { all: 'p = X' }), ...driven };
  expect((await solve(problem, { points: [9, 8] })).error).toBeLessThan(1e-8);
});

test('a bounded patch keeps its integral on its way over a pole', async () => {
  const patch = { initial: 'c = step(X - 0.7)', bounds: { c: [0, 1] }, diagnostics: { area: 'c' } };
  const options = { points: [17, 16], end: 2 };
  const { area } = await atEnd({ ...carried('div(c V)'), ...patch }, options, (simulation) =>
    simulation.diagnostics(),
  );
  expect(Math.abs(area.drift)).toBeLessThan(1e-12);
});

test('the rms error is a mean over the area', async () => {
  const still = { equations: 'u_t = lap(u)', initial: 'u = 0', exact: 'u = Z', time: { end: 0.1 } };
  const { errors } = await solve({ ...SPHERE, ...still }, { points: [17, 8] });
  expect(errors.u.rms).toBeCloseTo(Math.sqrt(1 / 3), 4);
});

test.each([
  [
    { domain: { r: [-1, 1], theta: [0, 1] } },
    /domain\.r: a radius cannot be negative.*start it at 0/,
  ],
  [{ domain: { r: [0, 1], theta: [0, 360] } }, /domain\.theta: .*radians/],
  [{ domain: { r: [0, 1], phi: [0, 1] } }, /the axes are r, theta, and not phi/],
  [{ boundary: { rmin: 'u = 1', rmax: 'u = 0' } }, /boundary\.rmin: r = 0 lies inside.*delta\(r\)/],
  [{ initial: 'u = log(r)' }, /initial.*Infinity at r = 0/],
  [{ grid: { points: [5, 16] } }, /r needs at least 8/],
])('%j is refused', async (change, message) => {
  await expect(solve({ ...heat(DISC), ...change })).rejects.toThrow(message);
});

test('a velocity cannot be held at the centre of a disc', async () => {
  const problem = flow(DISC);
  const boundary = { ...problem.boundary, rmin: 'u = 0' };
  await expect(solve({ ...problem, boundary })).rejects.toThrow(/rmin: r = 0 lies inside/);
});
