import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createSimulation, NumericalError } from '../../src/node/index.js';
import { BandFactors, newParts } from '../../src/linalg/complex-band.js';
import { Envelope } from '../../src/linalg/envelope.js';
import { solve, withSolution } from '../support/solve.js';

const ode = (equations, initial, time) => ({
  domain: { x: [0, 1] },
  grid: { points: 4 },
  equations,
  initial,
  time,
});

test('band factors solve what the matrix multiplies, whatever its envelope', () => {
  const entries = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), {
    minLength: 400,
    maxLength: 400,
  });
  const reaches = fc.array(fc.constantFrom(1, 1, 1, 2, 3, 14), { minLength: 28, maxLength: 28 });
  const check = (size, reach, noise, isReal) => {
    const firsts = Int32Array.from({ length: size }, (_, i) => Math.max(0, i - reach[i]));
    const lasts = firsts.map((_, i) => Math.min(size - 1, i + reach[14 + i]));
    const envelope = new Envelope(firsts, lasts);
    const parts = newParts(envelope.length, isReal);
    const [x, y] = [new Float64Array(size), new Float64Array(size)];
    for (let i = 0; i < size; i++) {
      for (let j = firsts[i]; j <= lasts[i]; j++) {
        // Large entries beside the diagonal force pivoting.
        const re = noise[i * size + j] + (j === (i ^ 1) ? 40 : 0);
        const im = isReal ? 0 : noise[200 + i * size + j];
        parts[0][envelope.origins[i] + j] = re;
        if (!isReal) parts[1][envelope.origins[i] + j] = im;
        x[i] += re * j - im;
        y[i] += re + im * j;
      }
    }
    const factors = new BandFactors(envelope, parts);
    if (isReal) [x, y].forEach((side) => factors.solveReal(side));
    else factors.solveComplex(x, y);
    x.forEach((value, j) => expect(Math.hypot(value - j, y[j] - 1)).toBeLessThan(1e-12));
  };
  fc.assert(fc.property(fc.constantFrom(2, 6, 12, 14), reaches, entries, fc.boolean(), check), {
    seed: 3,
    numRuns: 200,
  });
});

test('radau has order five', async () => {
  const problem = {
    ...ode(['u_t = -u^2 cos(t)'], 'exact', { end: 2, scheme: 'radau', tolerance: 1e-13 }),
    exact: 'u = 1/(2 + sin(t))',
  };
  const [coarse, fine] = [await solve(problem, { step: 0.2 }), await solve(problem, { step: 0.1 })];
  expect(Math.log2(coarse.error / fine.error)).toBeCloseTo(5, 0);
});

test("auto finds that Robertson's kinetics are stiff", async () => {
  const equations = ['a_t = -0.04a + 1e4 b c', 'b_t = 0.04a - 1e4 b c - 3e7 b^2', 'c_t = 3e7 b^2'];
  const { fields, scheme, steps } = await solve(
    ode(equations, ['a = 1', 'b = 0', 'c = 0'], { end: 40, tolerance: 1e-7 }),
    { end: 4e5 },
  );
  expect([scheme, steps < 2000]).toEqual(['radau', true]);
  expect(fields.a[0] + fields.b[0] + fields.c[0]).toBeCloseTo(1, 10);
  const early = await solve(
    ode(equations, ['a = 1', 'b = 0', 'c = 0'], { end: 1, tolerance: 1e-8, scheme: 'radau' }),
  );
  const explicit = await solve(
    ode(equations, ['a = 1', 'b = 0', 'c = 0'], { end: 1, tolerance: 1e-8, scheme: 'rk4' }),
  );
  expect(early.fields.b[0] / explicit.fields.b[0]).toBeCloseTo(1, 6);
});

test.each([
  ['a clamped spline', { points: 201 }, 1e-7],
  ['a dense basis', { points: 40, basis: 'polynomial' }, 1e-8],
])('follows changing Robin data with %s, in few steps', async (_, options, bound) => {
  const problem = withSolution('x', ['u_t = u_xx'], ['u = exp(-x) sin(2t - x)'], {
    boundary: { xmin: 'exact', xmax: '(1 + t) u + u_x = exact' },
    time: { end: 2, scheme: 'radau', tolerance: 1e-8 },
  });
  const { error, steps } = await solve(problem, options);
  expect(error).toBeLessThan(bound);
  expect(steps).toBeLessThan(200);
});

test('auto takes radau and the CPU for a stiff line, and says why', async () => {
  const problem = withSolution(
    'x',
    ['u_t = -(2 + cos(x)) u_xxxx + (1 + cos(x)) u'],
    ['u = exp(-t) sin(x)'],
    {
      periodic: ['x'],
      domain: { x: [0, '2pi'] },
      time: { end: 1 },
    },
  );
  const simulation = await createSimulation(problem, { points: 512, basis: 'quintic' });
  await simulation.advance();
  expect(simulation.info.backendReason).toMatch(/stiff/);
  expect(simulation.status.scheme).toBe('radau');
  expect((await simulation.errors()).u.max).toBeLessThan(1e-6);
  await expect(solve(problem, { on: 'llvmpipe', scheme: 'radau' })).rejects.toThrow(
    /cpu backend only/,
  );
});

test('lands on a jump in time, and reports a blow-up', async () => {
  const time = { end: 2, scheme: 'radau' };
  expect((await solve(ode(['u_t = step(t - 0.7)'], 'u = 0', time))).fields.u[0]).toBeCloseTo(
    1.3,
    9,
  );
  const error = await solve(ode(['u_t = u^2'], 'u = 1', time)).catch((fault) => fault);
  expect(error).toBeInstanceOf(NumericalError);
  expect(error.time).toBeCloseTo(1, 3);
});

test('refuses a grid whose factors would take too long', () =>
  expect(
    solve(withSolution('xy', ['u_t = lap(u)'], ['u = 1']), { scheme: 'radau', points: 300 }),
  ).rejects.toThrow(/largest that fits/));
