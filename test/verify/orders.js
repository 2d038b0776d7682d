/** Measures the tables of docs/methods.md, and checks that the page says what was measured. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { solve, withSolution } from '../support/solve.js';
import { inTurn } from '../cases/tools.js';

const PAGE = readFileSync(new URL('../../docs/methods.md', import.meta.url), 'utf8');

/** Errors below this are those of the time steps and of rounding, and show no order. */
const FLOOR = 1e-10;
const size = (error) => (error < FLOOR ? `< ${FLOOR}` : error.toExponential(1));
const withOrder = (coarse, fine) =>
  coarse < FLOOR ? size(coarse) : `${size(coarse)} (${Math.log2(coarse / fine).toFixed(1)})`;

/** Each row is a name and the functions that measure its cells. A missing one leaves a blank. */
async function expectTable(rows) {
  const lines = await inTurn(rows, async ([name, measures]) => {
    const cells = await inTurn(measures, async (measure) => [
      measure ? ` ${await measure()} ` : ' ',
    ]);
    return [`| \`${name}\` |${cells.join('|')}|`];
  });
  const start = PAGE.indexOf(lines[0]);
  expect(PAGE.slice(start).split('\n', lines.length)).toEqual(lines);
}

const wave = (equation, exact, boundary) =>
  withSolution('x', [equation], [exact], {
    // Between two ends the span is no whole wave, which the harmonic basis would hold exactly.
    domain: { x: [0, boundary ? 2.5 : 'pi'] },
    ...(boundary ? { boundary } : { periodic: ['x'] }),
    time: { end: 0.1, scheme: 'radau', tolerance: 1e-8 },
  });

const second = (boundary) => wave('u_t = u_xx', 'u = exp(-4t) sin(2x + 0.5)', boundary);
const third = (boundary) => wave('u_t + u_xxx = 0', 'u = sin(2x + 8t + 0.5)', boundary);
const fourth = (boundary) => wave('u_t + u_xxxx = 0', 'u = exp(-16t) sin(2x + 0.5)', boundary);

const SECOND_ORDER = [second({ all: 'exact' }), second({ all: 'u_x = exact' }), second()];
const HIGH_ORDER = [
  third({ xmin: 'exact', xmax: ['exact', 'u_x = exact'] }),
  third(),
  fourth({ all: ['exact', 'u_x = exact'] }),
  fourth({ all: ['exact', 'u_xx = exact'] }),
  fourth(),
];

/** A row for a basis that converges at a fixed order, or else its errors on two small grids. */
function basisRow(basis, problems) {
  const isSpectral = ['polynomial', 'harmonic', 'fourier'].includes(basis);
  const takes = (problem) => {
    if (problem.periodic) return !['polynomial', 'harmonic', 'g-spline'].includes(basis);
    // Under a third derivative the polynomial has growing modes.
    return basis !== 'fourier' && !(basis === 'polynomial' && problem === HIGH_ORDER[0]);
  };
  const measure = (problem) => async () => {
    const errorOn = async (cells) =>
      (await solve(problem, { basis, points: problem.periodic ? cells : cells + 1 })).error;
    if (isSpectral) return `${size(await errorOn(10))}, ${size(await errorOn(20))}`;
    return withOrder(await errorOn(40), await errorOn(80));
  };
  return [basis, problems.map((problem) => takes(problem) && measure(problem))];
}

test('each basis has its stated order on a second-order equation', () =>
  expectTable(
    [
      'cubic',
      'quartic',
      'quintic',
      'g-spline',
      'modified-cubic',
      'trigonometric',
      'exponential',
      'polynomial',
      'harmonic',
      'fourier',
    ].map((basis) => basisRow(basis, SECOND_ORDER)),
  ));

test('each basis has its stated order on third- and fourth-order equations', () =>
  expectTable(
    ['cubic', 'quartic', 'quintic', 'modified-cubic', 'polynomial', 'fourier'].map((basis) =>
      basisRow(basis, HIGH_ORDER),
    ),
  ));

/** Nonlinear, and exact in space, so that all of its error is the scheme's. */
const REACTION = withSolution(
  'x',
  ['u_t = u_xx/10 - u^2 + (2 + s)^2 + s/10 - cos(x - t)'],
  ['u = 2 + s'],
  {
    define: { s: 'sin(x - t)' },
    domain: { x: [0, '2pi'] },
    periodic: ['x'],
    grid: { points: 8, basis: 'fourier' },
    time: { end: 4 },
  },
);

test('each scheme has its stated order, and follows the tolerance', () =>
  expectTable(
    ['ssp-rk54', 'rk4', 'ssp-rk43', 'pike-roe', 'rkc2', 'radau', 'etdrk4', 'esdirk4'].map(
      (scheme) => {
        // With a given step the tolerance only ends the Newton iterations of the implicit schemes.
        const errorWith = async (step) =>
          (await solve(REACTION, { scheme, step, tolerance: 1e-12 })).error;
        const fixed = async () => withOrder(await errorWith(0.05), await errorWith(0.025));
        const automatic = (tolerance) => async () => {
          const { error, steps } = await solve(REACTION, { scheme, tolerance });
          return `${size(error)} in ${steps}`;
        };
        return [scheme, [fixed, automatic(1e-5), automatic(1e-7)]];
      },
    ),
  ));
