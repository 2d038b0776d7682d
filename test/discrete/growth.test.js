/** No mode grows because of the weights: the spectrum over bases, ends and sizes. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyseStability } from '../../src/analysis/stability.js';
import { InputError } from '../../src/errors.js';
import { openSource } from '../../src/model/source.js';
import { BASIS_NAMES } from '../../src/weights/bases.js';
import { slowTest } from '../support/slow.js';
import { solve, using, withSolution } from '../support/solve.js';

const ENDS = {
  D: ['u = 0'],
  N: ['u_x = 0'],
  R: ['u_n + 3u = 0'],
  A: ['u_t + u_n = 0'],
  C: ['u = 0', 'u_x = 0'],
  S: ['u = 0', 'u_xx = 0'],
  F: ['u_xx = 0', 'u_xxx = 0'],
  G: ['u_x = 0', 'u_xxx = 0'],
  K: ['u_x = 0', 'u_xx = 0'],
  O: [],
};

const line = (equations, [left, right], grid) => ({
  domain: { x: [0, 1] },
  equations,
  initial: equations.includes('u_tt') ? ['u = 0', 'u_t = 0'] : 'u = 0',
  boundary: { xmin: ENDS[left], xmax: ENDS[right] },
  grid,
  time: { end: 1 },
});

/** As a share of what rounding allows. A rigid motion's double eigenvalue at 0 splits by its square root. */
async function growthOf(problem) {
  const { growth, radius } = await analyseStability(openSource(problem));
  return growth / (radius * (problem.equations.includes('u_tt') ? 1e-6 : 1e-11));
}

const GRIDS = [
  ...BASIS_NAMES.filter((basis) => !['fourier', 'weno'].includes(basis)).map((basis) => ({
    basis,
  })),
  { basis: 'cubic', nodes: 'chebyshev' },
  { basis: 'polynomial', nodes: 'legendre-lobatto' },
];
/** These take every equation below. */
const GENERAL = ['cubic', 'quartic', 'quintic', 'polynomial', 'harmonic'];

describe.each([
  ['diffusion', 'u_t = u_xx', 'DD NN DN RR'],
  ['advection', 'u_t + u_x = 0', 'DO'],
  ['advection as a flux', 'u_t + dx(2u) = 0', 'DO'],
  ['waves', 'u_tt = u_xx', 'DD NN DN RR DA'],
  ['KdV', 'u_t + u_xxx = 0', 'DC DK'],
  ['beams', 'u_tt + u_xxxx = 0', 'CC SS CS CF FF SG'],
])('%s', (_, equation, pairs) => {
  test.each(GRIDS)('is stable or refused on %o', async (grid) => {
    for (const ends of pairs.split(' ')) {
      for (const points of [11, 21]) {
        let growth = 0;
        try {
          growth = await growthOf(line(equation, ends, { ...grid, points }));
        } catch (error) {
          if (!(error instanceof InputError) || (GENERAL.includes(grid.basis) && !grid.nodes))
            throw error;
          expect(error.message).toMatch(
            /modes that grow.*Use (cubic|quintic)|has derivatives up to/,
          );
        }
        expect(growth, `${ends} on ${points} points`).toBeLessThan(1);
      }
    }
  });
});

const roughRod = fc.record({
  gaps: fc.oneof(
    fc.integer({ min: 4, max: 24 }).map((count) => Array(count).fill(1)),
    fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 4, maxLength: 24 }),
  ),
  wavenumber: fc.integer({ min: 1, max: 300 }),
  contrast: fc.integer({ min: 1, max: 7 }),
  place: fc.integer({ min: 1, max: 99 }),
  ends: fc.constantFrom('DD', 'NN', 'DN'),
  isWave: fc.boolean(),
});

const rodOf = ({ gaps, wavenumber, contrast, place, ends, isWave }) => {
  const total = gaps.reduce((a, b) => a + b);
  const nodes = [0, ...gaps.map((_, k) => gaps.slice(0, k + 1).reduce((a, b) => a + b) / total)];
  const k = `exp(${contrast} sin(${wavenumber} x)) (1 + ${contrast ** 3} step(x - ${place / 100}))`;
  return line(`${isWave ? 'u_tt' : 'u_t'} = dx(${k} u_x)`, ends, { nodes });
};

slowTest('diffusion and waves never grow, with any positive coefficient on any nodes', async () => {
  await fc.assert(
    fc.asyncProperty(roughRod, async (rod) => (await growthOf(rodOf(rod))) < 1),
    { seed: 11, numRuns: 60 },
  );
});

test('the estimated spectral radius of a flux is not far from the true one', async () => {
  const check = async (rod) => {
    const problem = rodOf({ ...rod, isWave: false });
    const { spectrum } = await using(problem, {}, (simulation) => simulation.stepper.now());
    expect((await analyseStability(openSource(problem))).radius).toBeLessThan(
      1.1 * spectrum.radius,
    );
  };
  await fc.assert(fc.asyncProperty(roughRod, check), { seed: 12, numRuns: 30 });
});

test.each([
  [
    'KdV',
    'x',
    'u_t + u_xxx = 0',
    'sin(2x + 8t)',
    { xmin: 'exact', xmax: ['exact', 'u_x = exact'] },
    'radau',
  ],
  [
    'a moving cantilever',
    'x',
    'u_tt + u_xxxx = 0',
    'sin(2x + 4t)',
    { xmin: ['exact', 'u_x = exact'], xmax: ['u_xx = exact', 'u_xxx = exact'] },
    'radau',
  ],
  [
    'a plate',
    'xy',
    'u_tt + lap(lap(u)) = 0',
    'sin(x + y + 2t)',
    { all: ['exact', 'u_nn = exact'] },
    'ssp-rk54',
  ],
])('%s on a polynomial has many digits', async (_, axes, equation, exact, boundary, scheme) => {
  const problem = withSolution(axes, [equation], [`u = ${exact}`], {
    boundary,
    time: { end: 0.2, tolerance: 1e-9 },
  });
  expect(
    (await solve(problem, { basis: 'polynomial', points: axes.length > 1 ? 11 : 15, scheme }))
      .error,
  ).toBeLessThan(1e-7);
});

test('a flow from the fine end of graded nodes does not grow', async () => {
  const nodes = Array.from({ length: 120 }, (_, k) => Math.expm1((2 * k) / 119) / Math.expm1(2));
  expect(await growthOf(line('u_t + u_x = 0', 'DO', { nodes }))).toBeLessThan(1);
});

test.each([
  ['u_tt + dx(dx((1 + x)^3 u_xx)) = 0', 'CC', 'polynomial'],
  ['u_tt = (1 + x) u_xx + u_x', 'DD', 'quintic'],
])('%s is stable or refused on every grid, with %s on %s', async (equation, ends, basis) => {
  for (let points = 15; points <= 23; points++) {
    let growth = 0;
    try {
      growth = await growthOf(line(equation, ends, { basis, points }));
    } catch (error) {
      expect(error.message).toMatch(/modes that grow.*Use cubic/);
    }
    expect(growth).toBeLessThan(1);
  }
});
