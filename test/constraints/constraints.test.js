/** Fields with no time derivative, and operators on the time derivative. */
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  InputError,
  NumericalError,
  resumeSimulation,
  saveCheckpoint,
} from '../../src/node/index.js';
import { largest, solve, using, withSolution } from '../support/solve.js';

const SQUARE = { x: [0, 1], y: [0, 1] };

const probed = (problem, options, at) =>
  using(problem, options, async (simulation) => {
    await simulation.advance();
    return { ...(await simulation.probe(at)), scheme: simulation.status.scheme };
  });

test.each(['cpu', 'llvmpipe'])(
  "a front through a packed bed follows Darcy's law on %s",
  async (on) => {
    const text = readFileSync(new URL('../faults/fixed-bed.yaml', import.meta.url), 'utf8');
    const { c, P } = await probed(text, { on }, [0.125]);
    expect(Math.abs(c - 0.4995)).toBeLessThan(0.001);
    expect(P).toBeCloseTo(100_050, 1);
  },
);

const SOBOLEV = withSolution(
  'xy',
  'u_t - lap(u_t) = lap(u)',
  'u = exp(-5 t/6) sin(x + 1) cos(2 y)',
  {
    boundary: { all: 'exact', xmax: 'u_x = exact' },
  },
);

describe('has fourth order', () => {
  test.each([
    ['an operator on u_t in two dimensions', SOBOLEV],
    ['an operator on u_tt', withSolution('x', 'u_tt - u_xxtt/3 = u_xx', 'u = cos(3 x - 1.5 t)')],
    [
      'an operator that depends on the field',
      withSolution('x', 'u_t - dx(u u_xt) = u - 2 u^2', 'u = exp(x + t)', {
        grid: { basis: 'cubic' },
      }),
    ],
    [
      'a constraint of first order',
      withSolution(
        'xy',
        ['u_t + u_x = w + y cos(2 pi (x - t))*2 pi', 'w_y = -u_x'],
        ['u = sin(2 pi (x - t))', 'w = -2 pi y cos(2 pi (x - t))'],
        {
          periodic: ['x'],
          boundary: { ymin: 'w = 0' },
        },
      ),
    ],
    [
      'two constraints that need each other, and a third that follows',
      withSolution(
        'xy',
        ['a_t = -g', 'lap(e) + f = -a', 'lap(f) - e = -3 a', 'lap(g) + 2 e = 0'],
        ['a = exp(-t) sin(x + y)', 'e = a', 'f = a', 'g = a'],
        { boundary: { all: ['e = exact', 'f = exact', 'g = exact'] } },
      ),
    ],
    [
      'a potential whose level is free',
      withSolution('xy', ['a_t = -a', 'lap(w) = -2 a'], ['a = exp(-t) sin(x + y)', 'w = a + 7'], {
        boundary: { all: 'w_n = exact' },
      }),
    ],
  ])('%s', async (_, problem) => {
    const [coarse, fine] = [
      await solve(problem, { points: 17, tolerance: 1e-8 }),
      await solve(problem, { points: 33, tolerance: 1e-8 }),
    ];
    expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(3.4);
    expect(fine.warnings).toEqual([]);
  });
});

test('any Robin faces, on any count of nodes, give the exact potential', async () => {
  const faces = fc.array(fc.constantFrom('w = exact', 'w_n = exact', 'w_n + 40 w = exact'), {
    minLength: 4,
    maxLength: 4,
  });
  const counts = fc.array(fc.integer({ min: 9, max: 20 }), { minLength: 2, maxLength: 2 });
  await fc.assert(
    fc.asyncProperty(
      faces,
      counts,
      fc.constantFrom('cubic', 'quintic', 'polynomial'),
      async ([xmin, xmax, ymin, ymax], points, basis) => {
        const problem = withSolution(
          'xy',
          ['a_t = 1', 'lap(w) = 6 a x y'],
          ['a = 1 + t', 'w = a x^3 y + x y'],
          { boundary: { xmin, xmax, ymin, ymax } },
        );
        expect((await solve(problem, { points, basis })).error).toBeLessThan(1e-7);
      },
    ),
    { seed: 12, numRuns: 6 },
  );
});

test.each(['ssp-rk54', 'rkc2', 'radau', 'etdrk4', 'esdirk4'])(
  '%s steps with a constraint',
  async (scheme) => {
    const problem = withSolution(
      'x',
      ['u_t = u_xx + w', 'w_xx = -2 u'],
      ['u = exp(t) sin(x + 1)', 'w = 2 u'],
    );
    expect((await solve(problem, { points: 21, scheme })).error).toBeLessThan(2e-5);
  },
);

test('the double layer of an electrolyte, in SI units, is that of Gouy and Chapman', async () => {
  const parameters = { D: 1e-9, F: 96485, VT: 0.025693, eps: 7e-10, c0: 1, V: 0.05 };
  const problem = {
    parameters,
    define: { Jp: '-D (cp_x + cp phi_x/VT)', Jm: '-D (cm_x - cm phi_x/VT)' },
    domain: { x: [0, 2e-7] },
    equations: ['cp_t = -dx(Jp)', 'cm_t = -dx(Jm)', '-eps phi_xx = F (cp - cm)'],
    initial: ['cp = c0', 'cm = c0'],
    boundary: { xmin: ['phi = V', 'Jp = 0', 'Jm = 0'], xmax: ['phi = 0', 'cp = c0', 'cm = c0'] },
    time: { end: 1e-3 },
  };
  const { F, VT, eps, c0, V } = parameters;
  const debye = Math.sqrt((eps * VT) / (2 * F * c0));
  const { phi, scheme } = await probed(problem, {}, [1e-8]);
  expect(
    phi / (4 * VT * Math.atanh(Math.tanh(V / (4 * VT)) * Math.exp(-1e-8 / debye))),
  ).toBeCloseTo(1, 3);
  expect(scheme).toBe('radau');
});

test('a gas in a packed bed starts from the pressure that a face gives', async () => {
  const problem = {
    domain: { x: [0, 1] },
    equations: ['c_t = P', 'P P_x = -1e9'],
    initial: 'c = 0',
    boundary: { xmax: 'P = 1e5' },
    time: { end: 1 },
  };
  expect((await probed(problem, { points: 33 }, [0])).c).toBeCloseTo(Math.sqrt(1.2e10), 2);
});

test('a chemical potential acts as a definition, and can be read', async () => {
  const common = {
    domain: { x: [0, 16] },
    initial: 'c = 0.3 cos(pi x/4)',
    boundary: { all: ['c_n = 0', 'mu_n = 0'] },
    time: { end: 1 },
  };
  const mu = 'c^3 - c - lap(c)';
  const [typed, defined] = [
    await probed({ ...common, equations: ['c_t = lap(mu)', `mu = ${mu}`] }, { points: 33 }, [1]),
    await probed(
      {
        ...common,
        equations: 'c_t = lap(mu)',
        define: { mu },
        outputs: { m: 'mu' },
        boundary: { all: ['c_n = 0', 'dx(mu) = 0'] },
      },
      { points: 33 },
      [1],
    ),
  ];
  expect([typed.c, typed.mu]).toEqual([defined.c, defined.m]);
});

test("Darcy's law across two layers gives the flux of their resistances in series", async () => {
  const problem = {
    domain: SQUARE,
    define: { K: '1e-9 (1 + 99 step(x - 0.5))' },
    equations: ['c_t = u', 'u = -K p_x', 'v = -K p_y', 'u_x + v_y = 0'],
    initial: 'c = 0',
    boundary: { all: 'v = 0', xmin: 'p = 1.01e5', xmax: 'p = 1e5' },
    time: { end: 1 },
  };
  const { u } = await probed(problem, { points: [40, 9] }, [0.2, 0.5]);
  expect(u / (1e3 / (0.5e9 + 0.5e7))).toBeCloseTo(1, 3);
});

const CHARGED = {
  parameters: { k: 1 },
  domain: SQUARE,
  equations: ['q_t = lap(q)/10 + w', 'div((1 + q^2) grad(w)) = -k q'],
  initial: 'q = sin(pi x) sin(pi y)',
  boundary: { all: ['q = 0', 'w = 0'] },
  grid: { points: 13 },
  time: { end: 0.2 },
};

test('a slider, a brush and a restart are followed at once', () =>
  using(CHARGED, {}, async (simulation) => {
    const potential = async () => (await simulation.probe([0.5, 0.5])).w;
    const first = await potential();
    simulation.setParameter('k', 3);
    expect((await potential()) / first).toBeCloseTo(3, 7);
    await simulation.write('q', new Float64Array(169));
    expect(Math.abs(await potential())).toBeLessThan(1e-9);
    await simulation.paint('q', { at: [0.5, 0.5], radius: 0.3, value: -1 });
    expect(await potential()).toBeLessThan(-0.01);
    await simulation.reset();
    expect((await potential()) / first).toBeCloseTo(3, 7);
  }));

test.each([
  ['an iterated constraint', CHARGED, 'w'],
  ['an operator on u_t', { ...SOBOLEV, grid: { points: 13 } }, 'u'],
])('a resumed run with %s is the unbroken one', (_, problem, name) =>
  using(problem, {}, async (simulation) => {
    await simulation.advance(0.04);
    const resumed = await resumeSimulation(await saveCheckpoint(simulation));
    for (const own of [simulation, resumed]) await own.advance();
    expect(await resumed.read(name)).toEqual(await simulation.read(name));
    expect(resumed.info.states).toEqual(resumed.info.fields);
    resumed.dispose();
  }),
);

describe('what has no solution', () => {
  const sourced = (initial, more) => ({
    domain: SQUARE,
    equations: ['a_t = 0', 'lap(w) = a'],
    initial,
    grid: { points: 16 },
    time: { end: 1 },
    ...more,
  });

  test('a source in an insulated box is an error', async () => {
    await expect(
      solve(sourced('a = 1 + cos(pi x)', { boundary: { all: 'w_n = 0' } })),
    ).rejects.toThrow(/equation of w has no solution.*must balance/);
  });

  test('the mean of a periodic source is taken off, with a warning', async () => {
    const { warnings, fields } = await solve(
      sourced('a = 1 + cos(2 pi x)', { periodic: ['x', 'y'] }),
    );
    expect(warnings).toEqual([expect.stringMatching(/sources of w have a mean/)]);
    expect(largest(fields.w) * 4 * Math.PI ** 2).toBeCloseTo(1, 1);
  });

  test("Bratu's problem fails at its fold, with the residual", async () => {
    const problem = {
      domain: { x: [0, 1] },
      equations: ['a_t = 1', 'w_xx + a exp(w) = 0'],
      initial: 'a = 3',
      boundary: { all: 'w = 0' },
      time: { end: 1 },
    };
    const error = await solve(problem, { points: 33 }).catch((own) => own);
    expect(error).toBeInstanceOf(NumericalError);
    expect(error.message).toMatch(/solve for w did not converge.*residual is \d/);
    expect(3 + error.time).toBeCloseTo(3.51383, 3);
  });

  test.each([
    [{ equations: ['u_t = u_xx + kappa', 'w_xx = u'] }, /kappa/],
    [{ equations: ['u_t = u_xx + w', 'u_xx = 1'] }, /does not mention w/],
    [{ boundary: { all: 'u = 0' } }, /xmin needs 1 condition on w/],
    [{ bounds: { w: [0, 1] } }, /w has no time derivative/],
    [
      {
        boundary: { all: ['u = 0', 'w_n = 0'] },
        time: { end: 1, scheme: 'radau' },
        initial: 'u = 0',
      },
      /radau cannot take/,
    ],
  ])('is refused: %j', async (changes, reason) => {
    const problem = {
      domain: { x: [0, 1] },
      equations: ['u_t = u_xx', 'w_xx = u'],
      initial: 'u = x',
      boundary: { all: ['u = 0', 'w = 0'] },
      time: { end: 1 },
      ...changes,
    };
    const error = await solve(problem, { points: 17 }).catch((own) => own);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(reason);
  });
});
