import { readFileSync } from 'node:fs';
import katex from 'katex';
import { describe, expect, test } from 'vitest';
import { solveSteady } from '../../src/api/steady.js';
import { alongAxis } from '../../src/language/derivative.js';
import { evaluate } from '../../src/language/evaluate.js';
import { bounder } from '../../src/language/interval.js';
import { OPERATIONS } from '../../src/language/operations.js';
import { resolve } from '../../src/language/resolve.js';
import { parseExpression } from '../../src/language/syntax.js';
import { expressionTex } from '../../src/language/tex.js';
import { ADAPTERS, distance, solve, withSolution } from '../support/solve.js';

/** From mpmath, by special.py. */
const TABLES = JSON.parse(readFileSync(new URL('special.json', import.meta.url), 'utf8'));

const scope = { axes: ['x'], declared: new Map(), fields: [], hasTime: true, complex: [] };
const read = (text) => resolve(parseExpression(text), scope);
const at = (expression, x) => evaluate(expression, { parameters: new Map(), at: [x] });

describe('values', () => {
  test.each(Object.entries(TABLES))('%s agrees with mpmath', (name, rows) => {
    const errors = rows.map((row) => {
      const [operands, exact] = [row.slice(0, -1), row.at(-1)];
      // Near a zero of J or Y the error is held against their envelope.
      const isWave = /l[jy]$/.test(name) && row[1] > Math.max(1, Math.abs(row[0]));
      const scale = isWave ? Math.sqrt(2 / Math.PI / row[1]) : Math.abs(exact);
      return Math.abs(OPERATIONS[name](...operands) - exact) / scale;
    });
    expect(Math.max(...errors)).toBeLessThan(1e-14);
  });

  test.each([
    ['acosh(x)', 1 + 1e-9, Math.acosh(1 + 1e-9)],
    ['arctanh(x)', -1e-9, -1e-9],
    ['acoth(x) + asech(1/x) + acsch(x)', 2, Math.atanh(0.5) + Math.acosh(2) + Math.asinh(0.5)],
    ['log1p(x) + expm1(x)', 1e-20, 2e-20],
    ['cot(x) sec(x) csc(x)', 0.3, 1 / Math.sin(0.3) ** 2],
    ['coth(x) csch(x)', 0.3, Math.cosh(0.3) / Math.sinh(0.3) ** 2],
    ['log2(x) + log10(100) + cbrt(-x) + pow(x, 2) + hypot(x, 6)', 8, 77],
    ['Heaviside(x) + heaviside(x, 0.5) + heaviside(x + 1, 0.5) + clip(x, 2, 3)', 0, 4.5],
    ['floor(x) + 10 ceil(x) + 100 round(x) + fract(x)', -1.25, -111.25],
    ['mod(x, 3) + 10 mod(-x, -3)', -7, -18],
    ['J0(x) + jv(1, x) + BesselJ[-1, x]', 1, 0.7651976865579666],
    ['Sin[Pi/2] + ArcTan[x] + Exp[0]', 1, 2 + Math.PI / 4],
    ['if(x < 1, 2, 3) + where(x <= 1, 20, 30) + ifelse(x == 1, 100, 0)', 1, 123],
    ['(0 < x <= 1) + 2 (x > 1 or not x >= 2 and x != 0) + 4 ind((x > 0) & (x < 1))', 1, 3],
    ['if(x > 0, log(x), 7) + if(x == 0, 1, sin(x)/x)', 0, 8],
    ['re(if(x > 0, i sec(i x), 1)/i)', 1, 1 / Math.cosh(1)],
  ])('%s', (text, x, value) => expect(at(read(text), x) / value).toBeCloseTo(1, 14));

  test.each([
    ['besselj(0.5, x)', 'must be a constant whole number'],
    ['besselk(x, 1)', 'must be a constant whole number'],
    ['besselj(x)', 'besselj takes two arguments, not 1'],
    ['erf(i x)', 'erf takes real values'],
    ['if(i x < 1, 0, 1)', 'a comparison takes real values'],
    ['if(x, 1, 2)', 'a condition must be a comparison'],
    ['if(x < 1, 2)', 'write if(condition,'],
    ['if(x = 1, 2, 3)', 'compare with =='],
    ['Piecewise((1, x < 0), (2, True))', 'write a choice as if('],
    ['x < 1 ? 2 : 3', 'write a choice as if('],
    ['x % 2', 'mod(a, b)'],
  ])('%s is refused', (text, message) => expect(() => read(text)).toThrow(message));
});

describe.each([
  ...[
    'erf(x - 3)',
    'erfc(x)',
    'asinh(x - 3)',
    'cbrt(x)',
    'mod(x^2, 5)',
    'if(x > 2, sqrt(x - 2), x)',
  ],
  ...[...'jyik'].flatMap((kind) => [0, 1, -3].map((n) => `bessel${kind}(${n}, x)`)),
])('%s', (text) => {
  const expression = read(text);

  test('has the derivative that differences give', () => {
    for (const x of [0.7, 2.9]) {
      const difference = (at(expression, x + 1e-5) - at(expression, x - 1e-5)) / 2e-5;
      expect(at(alongAxis(expression, 0), x) / difference).toBeCloseTo(1, 7);
    }
  });

  test('keeps within its bounds, which close in on a point', () => {
    const bounds = (range) => bounder([expression])(() => range)[0];
    for (const [from, width] of [
      [0.1, 1],
      [0.5, 9],
      [1.5, 1],
      [3, 2],
      [6.1, 3],
    ]) {
      const [low, high] = bounds([from, from + width]);
      const values = Array.from({ length: 33 }, (_, k) => at(expression, from + (k * width) / 32));
      expect(values.filter((value) => !(value >= low && value <= high))).toEqual([]);
    }
    const [low, high] = bounds([6.1, 6.1 + 1e-6]);
    expect(high - low).toBeLessThan(1e-4);
  });
});

test.each([
  ['besselk(n + 1, x) J0(x)', /K_\{n \+ 1\}.*J_\{0\}/],
  ['floor(x) + ceil(x) cbrt(x) log10(x)', /\\lfloor x.*\\rceil.*\\sqrt\[3\].*\\log_\{10\}/],
  [
    '1 + if(0 < x <= 1 and not y > 2, a, b)',
    /\\left\(\\begin\{cases\}a & 0 < x \\le 1 \\land \\lnot/,
  ],
  ['(x < 1) - diff(u, x, t)', /^\\left\(x < 1\\right\) - \\partial_\{t\} \\partial_\{x\} u$/],
])('%s is typeset', (text, pattern) => {
  const tex = expressionTex(parseExpression(text));
  expect(tex).toMatch(pattern);
  expect(() => katex.renderToString(tex)).not.toThrow();
});

describe('in problems', () => {
  const rod = (equations, more) => ({
    domain: { x: [0, 1] },
    ...{ equations, initial: 'u = 0', boundary: { all: 'u_n = 0' }, time: { end: 1 }, ...more },
  });
  const ode = (equation, more) => rod(equation, { boundary: undefined, ...more });

  test.each(['cpu', ...ADAPTERS])('heat enters a half space as erfc does, on %s', async (on) => {
    // The source is 0, but the kernel must work that out.
    const source = 'erf(u) + erfc(u) - 1 + besselj(2, u) + j0(u) - 2 j1(u + 1e-9)/(u + 1e-9)';
    const problem = withSolution('x', [`u_t = u_xx + ${source}`], ['u = erfc(x/sqrt(4t))'], {
      time: { start: 0.05, end: 0.1 },
    });
    expect((await solve(problem, { on, points: 33 })).error).toBeLessThan(1e-5);
  });

  test('a Bessel mode of a disc decays at its rate', async () => {
    const problem = {
      parameters: { m: 1, k: 3.8317059702075125, size: 'besselj(m, k/2)' },
      coordinates: 'polar',
      domain: { r: [0, 1], theta: [0, '2 pi'] },
      equations: 'u_t = lap(u)',
      exact: 'u = besselj(m, k r) cos(m theta) exp(-k^2 t)/size',
      ...{ initial: 'exact', boundary: { rmax: 'u = 0' }, time: { end: 0.02 } },
    };
    expect((await solve(problem, { points: [25, 32] })).error).toBeLessThan(1e-4);
  });

  test.each([
    ['if(mod(t, 1) < 0.5, 1, 0)', 5.25],
    ['1e3 (mod(t + 0.3, 1) < 1e-3)', 10],
    ['floor(t)', 47.5],
    ['ceil(t) - round(t)', 5.25],
  ])('steps land on the switches of %s', async (source, total) => {
    const { fields } = await solve(ode(`u_t = ${source}`, { time: 10.25 }), { points: 5 });
    expect(fields.u[2]).toBeCloseTo(total, 6);
  });

  test.each([
    ['if(x < 0.4, 1, 10)', '1 + 9 step(x - 0.4)'],
    ['1 + 9 floor(2x) - 9 floor(x)', '1 + 9 step(x - 0.5) - 9 step(x - 1)'],
    ['if(mod(x, 0.6) < 0.3, 1, 10)', '1 + 9 (step(x - 0.3) - step(x - 0.6) + step(x - 0.9))'],
  ])('%s is a layered material', async (written, withSteps) => {
    const layered = (k) => rod(`u_t = dx((${k}) u_x)`, { initial: 'u = cos(pi x)', time: 0.02 });
    const [ours, steps] = await Promise.all(
      [written, withSteps].map((k) => solve(layered(k), { points: 33, scheme: 'rk4', step: 2e-5 })),
    );
    expect(distance(ours, steps)).toBeLessThan(1e-9);
    expect(ours.warnings).toEqual(steps.warnings);
  });

  test('a steady problem is cut at each step of floor', async () => {
    const result = await solveSteady({
      domain: { x: [0, 2.5] },
      equations: 'dx((1 + floor(x)) u_x) = 0',
      boundary: { xmin: 'u = 0', xmax: 'u = 5/3' },
      exact: 'u = if(x < 1, x, if(x < 2, (x + 1)/2, (x + 2.5)/3))',
    });
    expect(result.errors.u.max).toBeLessThan(1e-9);
  });

  test('the chain rule spreads the steps of floor as it does others', async () => {
    const [ours, steps] = await Promise.all(
      ['floor(x + 0.6)', 'step(x - 0.4)'].map((jump) =>
        solve(rod(`u_t = u_xx + exp(-u) dx(${jump})^2/50`, { time: 0.01 }), { points: 65 }),
      ),
    );
    expect(distance(ours, steps)).toBeLessThan(1e-6);
    expect(ours.warnings).toEqual(steps.warnings);
  });

  test("Newton's method is not held back by a branch that is not taken", async () => {
    const result = await solveSteady({
      domain: { x: [0, 1] },
      equations: 'u_xx = if(u > 0, u^2.5, 0) - if(x > 0.5, (2x - 1)^2.5, 0)',
      ...{ boundary: 'exact', exact: 'u = 2x - 1' },
    });
    expect(result.errors.u.max).toBeLessThan(1e-8);
  });

  test('a cube root brings a state to rest in few steps', async () => {
    const { fields, steps } = await solve(ode('u_t = -cbrt(u)', { initial: 'u = 0.1' }), {
      points: 5,
    });
    expect(fields.u[2]).toBeCloseTo(0, 6);
    expect(steps).toBeLessThan(2000);
  });

  test('a state rests on the step of floor that it is pushed to from both sides', async () => {
    const { fields, steps } = await solve(ode('u_t = 2.5 - floor(u)', { time: 10 }), { points: 5 });
    expect(fields.u[2]).toBeCloseTo(3, 3);
    expect(steps).toBeLessThan(2000);
  });

  test.each(['cpu', ...ADAPTERS])('the branch not taken does no harm, on %s', async (on) => {
    const problem = ode(
      [
        'u_t = if(x > 0.5, sqrt(x - 0.5), 0) + if(x > 2, u log(x - 2), 0)',
        'v_t = -1',
        'w_t = if(v > 0, sqrt(v), 0) + if(v < -0.25, 1/v, 0)',
      ],
      { initial: ['u = 0', 'v = 0.5', 'w = 0'] },
    );
    const { fields } = await solve(problem, { on, points: 5 });
    expect([fields.u[1], fields.u[3]]).toEqual([0, expect.closeTo(0.5, 5)]);
    expect(fields.w[0]).toBeCloseTo(0.5 ** 1.5 / 1.5 - Math.LN2, 3);
  });
});
