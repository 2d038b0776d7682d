/** Steps, kinks, peaks and pulses are found from the expressions, and enter by their integrals. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gradedNodes } from '../../src/analysis/grading.js';
import { rangeOf } from '../../src/language/interval.js';
import { FUNCTION_NAMES, OPERATIONS } from '../../src/language/operations.js';
import { resampledNodes } from '../../src/weights/graded.js';
import { solve, using } from '../support/solve.js';

test('the range of an operation holds each of its values', () => {
  const number = fc.integer({ min: -800, max: 800 }).map((k) => k / 100);
  const three = fc.tuple(number, number, number).map((own) => own.sort((a, b) => a - b));
  const operation = fc.constantFrom(
    ...FUNCTION_NAMES,
    'add',
    'subtract',
    'multiply',
    'divide',
    'power',
  );
  fc.assert(
    fc.property(
      operation,
      three,
      three,
      fc.integer({ min: -3, max: 4 }),
      (name, a, given, whole) => {
        const b = name === 'power' && a[0] <= 0 ? [whole, whole, whole] : given;
        const value =
          ['min', 'max', 'atan2'].includes(name) || !FUNCTION_NAMES.includes(name)
            ? OPERATIONS[name](a[1], b[1])
            : OPERATIONS[name](a[1]);
        const [low, high] = rangeOf(name, [a[0], a[2]], [b[0], b[2]]);
        const slack = 1e-12 * Math.abs(value);
        return !Number.isFinite(value) || (low <= value + slack && value - slack <= high);
      },
    ),
    { seed: 1, numRuns: 3000 },
  );
});

/** Each has the integral 1 over s, and the width w round c. */
const SPELLINGS = [
  'exp(-((s - c)/w)^2)/(w sqrt(pi))',
  'exp(-(s^2 - 2 s c + c^2)/w^2)/(w sqrt(pi))',
  '2^(-((s - c)/w)^2) sqrt(log(2)/pi)/w',
  '1/cosh((s - c)/w)^2/(2 w)',
  '2 w^3/(pi (w^2 + (s - c)^2)^2)',
  '(tanh((s - c)/w + 2) - tanh((s - c)/w - 2))/(8 w)',
  'step(w/2 - abs(s - c))/w',
  '(sign(s - c) - sign(s - c - w))/(2 w)',
  'step(cos(s - c) - cos(w/2))/w',
  'max(0, 1 - abs(s - c)/w)/w',
  'step(s - c) exp(-abs(s - c)/w)/w',
  'cos(s - c)^100000000 sqrt(100000000/(2 pi))',
];

const totalOf = (problem, options) =>
  using(
    {
      parameters: { c: 0.3712, w: 1e-4 },
      diagnostics: { total: 'u' },
      initial: 'u = 0',
      boundary: { all: 'u_n = 0' },
      domain: { x: [0, 1] },
      time: { end: 1 },
      ...problem,
    },
    options,
    async (simulation) => {
      await simulation.advance();
      return (await simulation.diagnostics()).total.value;
    },
  );

describe.each(SPELLINGS)('%s', (pulse) => {
  const of = (s) => ({ define: { s, pulse }, equations: 'u_t = u_xx/100 + pulse' });

  test('keeps its weight between two nodes', async () => {
    expect(await totalOf(of('x'), { points: 20 })).toBeCloseTo(1, 3);
  });

  test('is not stepped over', async () => {
    for (const scheme of ['ssp-rk54', 'radau'])
      expect(await totalOf(of('t'), { points: 9, scheme })).toBeCloseTo(1, 3);
  });
});

const SQUARE = { domain: { x: [0, 1], y: [0, 1] }, equations: 'u_t = lap(u)/100' };
const DISC = 'step(w^2 - (x - c)^2 - (y - 0.52)^2)/(pi w^2)';

test.each([
  ['a source at a wall', { equations: 'u_t = u_xx + exp(-x/w)/w' }, {}],
  ['initial data at a wall', { equations: 'u_t = u_xx', initial: 'u = step(w - x)/w' }, {}],
  [
    'a source on a polynomial',
    { equations: 'u_t = dx((1 + x) u_x) + step(w/2 - abs(x - c))/w' },
    { basis: 'polynomial' },
  ],
  [
    'a source on a periodic axis',
    { equations: 'u_t = u_xx + step(x - 1 + w)/w', periodic: 'x', boundary: undefined },
    {},
  ],
  ['a small disc', { ...SQUARE, equations: `u_t = lap(u)/100 + ${DISC}` }, {}],
  ['a small disc on the GPU', { ...SQUARE, initial: `u = ${DISC}` }, { on: 'llvmpipe' }],
  [
    'a patch of flux',
    { ...SQUARE, boundary: { all: 'u_n = 0', ymax: 'u_y/100 = step(w/2 - abs(x - c))/w' } },
    {},
  ],
  [
    'a flash at a place',
    { equations: 'u_t = u_xx + exp(-((x - c)/0.2)^4 - ((t - c)/w)^2)/(w sqrt(pi)*0.2*1.812805)' },
    {},
  ],
])('%s keeps its weight', async (_, problem, options) => {
  expect(await totalOf(problem, { points: 17, ...options })).toBeCloseTo(1, 2);
});

test.each([
  ['a vortex', 'tanh(8r) cos(atan2(y, x))', 0],
  ['a wavy ring', 'exp(-((r - 0.6 - 0.2 cos(5 atan2(y, x)))/0.12)^2)', 0],
  ['a tiny wavy ring', 'exp(-((r - 6e-4 - 2e-4 cos(5 atan2(y, x)))/1.5e-4)^2)', 1],
])('the centre of a polar angle is a feature only with a peak: %s', async (_, formula, count) => {
  const problem = {
    define: { r: 'sqrt(x^2 + y^2)' },
    domain: { x: [-1, 1], y: [-1, 1] },
    periodic: ['x', 'y'],
    equations: 'u_t + u_x + u_y = 0',
    initial: `u = ${formula}`,
    time: { end: 1 },
  };
  expect(await using(problem, { points: 64 }, ({ warnings }) => warnings)).toHaveLength(count);
});

test('a step in the initial data makes no new extreme, and stays sharp away from the jump', async () => {
  const problem = {
    domain: { x: [0, 1] },
    equations: 'u_t = u_xx',
    initial: 'u = step(x - 0.4321)',
    boundary: { all: 'u_x = 0' },
    time: { end: 1 },
  };
  const values = await using(problem, { points: 41 }, (simulation) => simulation.read('u'));
  expect([Math.min(...values), Math.max(...values)]).toEqual([0, 1]);
  expect(values.filter((value) => value > 0 && value < 1).length).toBeOneOf([1, 2]);
});

test('graded nodes keep the fourth order and the banded kernel', async () => {
  const problem = {
    domain: { x: [1e-3, 1] },
    equations: 'u_t = u_xx + u_x/x',
    exact: 'u = -log(x)',
    initial: 'exact',
    boundary: { xmin: 'u_x = exact', xmax: 'exact' },
    time: { end: 0.1, scheme: 'radau', tolerance: 1e-10 },
  };
  const nodes = gradedNodes({ from: 1e-3, to: 1 }, [{ from: 0, to: 0, spacing: 2e-4 }], {
    growth: 0.18,
    widest: 0.05,
    mostPoints: 99,
  });
  const [coarse, fine] = await Promise.all(
    [2, 4].map((times) =>
      solve(problem, { plan: [resampledNodes(nodes, times * (nodes.length - 1) + 1)] }),
    ),
  );
  expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(3.8);
  expect(fine.info.kernel).toBe('banded');
});
