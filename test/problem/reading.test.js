/** Bad input is refused with its place and cause; doubtful input gets a warning. */
import { expect, test } from 'vitest';
import { InputError } from '../../src/node/index.js';
import { solve, using } from '../support/solve.js';

const LINES = {
  parameters: '{ k: 1 }',
  domain: '{ x: [0, 1] }',
  equations: '[u_t = k*u_xx]',
  initial: '[u = sin(pi*x)]',
  boundary: '{ all: [u = 0] }',
  grid: '{ points: 9 }',
  time: '{ end: 0.01 }',
};

const text = (changes) =>
  Object.entries({ ...LINES, ...changes })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}: ${value}`)
    .join('\n');

test.each([
  [{ equations: '[u_t = k*u_xx +]' }, '3:27', /expected a number/],
  [{ equations: '["u_t = K*u_xx"]' }, '3:20', /unknown name "K"; did you mean "k"/],
  [{ equations: '[u_t = u_yy]' }, '3:19', /no y axis/],
  [{ equations: '[u_t^2 = u_xx]' }, '3:13', /linear in its highest time derivative/],
  [{ equations: '[u_t = u_xx, u_t = u]' }, '3:25', /one equation for each field/],
  [{ equations: '[u_ttt = u_xx]' }, '3:13', /up to the second/],
  [{ equations: '[(k - 1) u_t = u_xx]' }, '3:13', /factor is zero/],
  [{ equations: '[u_tt = u_xx]' }, '4:10', /missing initial condition: add u_t/],
  [{ initial: '[u = 0, u_t = 0]' }, '4:18', /surplus/],
  [{ initial: '[u = log(x)]' }, '4:11', /-Infinity at x = 0/],
  [{ initial: 'exact' }, '4:10', /does not give u/],
  [{ boundary: '{ xmin: [u = 0] }' }, '5:11', /xmax needs 1 condition on u, but has 0/],
  [{ boundary: '{ all: [u = 0, u_x = 0] }' }, '5:26', /surplus.*xmin needs 1/],

  [{ boundary: '{ all: [u_xx = 0] }' }, '5:19', /lower order/],
  [{ boundary: '{ xmn: [u = 0] }' }, '5:13', /did you mean "xmin"/],
  [{ periodic: '[x]' }, '5:19', /periodic/],
  [{ equations: '[u_t = -u_xxxx]' }, '5:11', /xmin needs 2 conditions/],
  [{ equations: '[u_t = -u_xxx]' }, '5:11', /xmax needs 2 conditions/],
  [
    { equations: '[u_t = -u_x]', boundary: '{ xmax: [u = 0] }' },
    '5:11',
    /xmin needs 1.*flow comes in/,
  ],
  [{ equations: '[u_t = -u_x]', boundary: '{ xmin: [u = 0], xmax: [u = 0] }' }, '5:35', /surplus/],
  [{ grid: '{ points: 3 }' }, '6:17', /too few points/],
  [{ grid: '{ points: 9.5 }' }, '6:17', /whole number/],
  [{ grid: '{ basis: fourier }' }, '6:16', /periodic/],
  [{ time: '{ end: 1, step: 0 }' }, '7:23', /above 0/],
  [{ time: '{ end: 1, scheme: rk45 }' }, '7:25', /did you mean "rk4"/],
  [{ domain: '{ x: [1, 0] }' }, '2:14', /smaller number/],
  [{ parameters: '{ x: 1 }' }, '1:15', /already in use/],
  [{ equations: `[${'u_t = 1, '.repeat(2000)}]` }, '3:913', /more than 100 equations/],
  [{ titel: 'Rod' }, '8:1', /did you mean "title"/],
  [{ diagnostics: '{ rate: u_t }' }, '8:22', /cannot use u_t/],
])('refuses case %#', async (changes, place, reason) => {
  const error = await solve(text(changes), { file: 'rod.yaml' }).catch((fault) => fault);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(reason);
  expect(error.message).toContain(`rod.yaml:${place}: `);
});

test.each([
  [{}, /^$/],
  [{ initial: '[u = 1]' }, /^$/],
  [{ boundary: '{ all: [u_n = 0] }' }, /^$/],
  [
    { equations: '[u_tt = u_xx]', initial: '[u = 1, u_t = 0]' },
    /initial data of u contradict the boundary conditions at xmin, xmax/,
  ],
  [{ equations: '[u_t = -u_xxxx]', boundary: '{ all: [u_xx = 0, u_xxx = 0] }' }, /crude.*order 3/],
  [{ equations: '[u_t = -u_x]' }, /not used at xmax/],
  [{ equations: '[u_t = u_xx + random()]' }, /for noise in time, write noise/],
  [
    { equations: '[u_t = -u_xxx/1e3]', grid: '{ points: 9, basis: modified-cubic }' },
    /fewer boundary conditions/,
  ],
])('%j warns as it should', async (changes, warning) => {
  const { warnings } = await solve(text(changes));
  expect(warnings.join('\n')).toMatch(warning);
});

test('a comma inside a call does not split a list, and parameters follow one another', () =>
  using(
    text({ parameters: '{ k: 1, m: 2k }', initial: '[u = min(m, 9) x (1 - x)]' }),
    { parameters: { k: 2 } },
    async (simulation) => {
      expect((await simulation.probe([0.5])).u).toBe(1);
      simulation.setParameter('k', 5);
      expect(simulation.parameters.map(({ value }) => value)).toEqual([5, 10]);
    },
  ));

test('a front that the grid cannot hold is pointed out', () =>
  using(
    text({ equations: '[u_t + u u_x = u_xx/1e4]', time: '{ end: 0.6 }' }),
    { points: 65 },
    async (simulation) => {
      await simulation.advance(0.1);
      expect(await simulation.checkResolution()).toEqual([]);
      await simulation.advance();
      expect(await simulation.checkResolution()).toEqual([expect.stringMatching(/not resolved/)]);
    },
  ));
