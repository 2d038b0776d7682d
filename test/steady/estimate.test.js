import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solveSteady } from '../../src/api/steady.ts';
import { slowTest } from '../support/slow.js';
import { faultText, galleryText } from '../support/solve.js';
import { lines, manufactured, outcomeOf, planes } from './families.js';
import { LINE } from './tools.js';

/** With STEADY_RUNS=100 each family has a hundred times the cases, and its counts are printed. */
const RUNS = Number(process.env.STEADY_RUNS ?? 1);
const HOUR = 3_600_000;
const seeded = (count) => ({ seed: 2007, numRuns: Math.floor(count * RUNS), endOnFailure: true });

function tally(label, names) {
  const counts = {};
  for (const name of names) counts[name] = (counts[name] ?? 0) + 1;
  if (RUNS > 1) process.stdout.write(`${label}: ${JSON.stringify(counts)}\n`);
  return counts;
}

/** The estimate over the true error, for each field whose error is more than rounding. */
function ratiosOf(problem, options) {
  const { errors, estimate } = solveSteady(problem, options);
  const ratios = Object.keys(errors).map((name) => estimate.fields[name] / errors[name].max);
  expect(Math.min(...ratios)).toBeGreaterThan(1 / 3);
  return estimate.relative > 1e-11 ? ratios : [];
}

function expectUsuallySharp(label, ratios) {
  const { sharp } = tally(
    label,
    ratios.map((ratio) => (ratio <= 10 ? 'sharp' : 'overstated')),
  );
  expect(sharp).toBeGreaterThan(0.75 * ratios.length);
}

test("the estimate follows the error of the gallery's exact solutions", () => {
  const ids = [
    'beam-static',
    'ode-fifth-order',
    'ode-first-order',
    'ode-fourth-order-nonlinear',
    'ode-fourth-order',
    'ode-second-order-bvp',
    'ode-second-order-ivp',
    'perturbed-fourth',
  ];
  const ratios = ids.flatMap((id) =>
    [7, 10, 17].flatMap((points) => ratiosOf(galleryText(id), { points })),
  );
  expectUsuallySharp('gallery', [
    ...ratios,
    ...ratiosOf(galleryText('spacetime-beam-euler'), { points: 11 }),
  ]);
});

slowTest('and that of manufactured ones', { timeout: HOUR }, () => {
  const problems = [20, 4, 0.5].flatMap((count, k) =>
    fc.sample(manufactured(k + 1), seeded(count)),
  );
  expectUsuallySharp(
    'manufactured',
    problems.flatMap((problem) => ratiosOf(problem)),
  );
});

test.for([['lines', lines, 16], ...(RUNS > 1 ? [['planes', planes, 1]] : [])])(
  'a result is within ten times its stated error, or says not to trust it: %s',
  { timeout: HOUR },
  ([label, family, count]) => {
    const verdicts = [];
    fc.assert(
      fc.property(family, (draw) => {
        const { verdict } = outcomeOf(draw);
        verdicts.push(`${draw.points ? 'given' : 'chosen'} ${verdict}`);
        expect(verdict).not.toBe('broken');
      }),
      seeded(count),
    );
    const chosen = verdicts.filter((verdict) => verdict.startsWith('chosen'));
    expect(tally(label, verdicts)['chosen kept']).toBeGreaterThan(0.95 * chosen.length);
  },
);

test('a level does not hide the error', () => {
  const [low, high] = [0, 3e5].map((level) => {
    const problem = {
      domain: LINE,
      equations: 'u_xx = 400*sin(20*x)',
      boundary: { all: `u = ${level}` },
    };
    return solveSteady(problem, { points: 15 }).estimate;
  });
  expect(high.converged).toBe(false);
  expect(high.relative / low.relative).toBeCloseTo(1, 3);
});

test('a field that is constant or zero but for rounding has converged', () => {
  const equations = ['u_xx = u', 'v_xx = u_xx - u', 'w_xx + (1 + x)*(w - 300.1) = 0'];
  const boundary = { all: ['u = 1', 'v = 0', 'w = 300.1'] };
  for (const points of [undefined, 17])
    expect(solveSteady({ domain: LINE, equations, boundary }, { points }).warnings).toEqual([]);
});

test('a trace beside a large field is judged by its own size', () => {
  const exact = ['T = 300 - x^2/2', 'c = 1e-12*exp(-1e4*x)'];
  const problem = { domain: LINE, equations: ['T_xx = -1', 'c_xx = 1e8*c'], exact };
  expect(solveSteady({ ...problem, boundary: { all: 'exact' } }).estimate.fields.c).toBeLessThan(
    1e-18,
  );
});

test('a given grid that misses a source states the whole error', () => {
  const { estimate, warnings } = solveSteady(faultText('wall-source-steady'), { points: 21 });
  expect(estimate.fields.u).toBeCloseTo(1, 2);
  expect(warnings).toEqual([expect.stringMatching(/not to be trusted/)]);
});
