import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { alongAxis, expand } from '../../src/language/derivative.js';
import { emit } from '../../src/language/emit.js';
import { evaluate } from '../../src/language/evaluate.js';
import { field, parameter, random } from '../../src/language/expression.js';
import { compile, JAVASCRIPT } from '../../src/language/javascript.js';
import { FUNCTION_NAMES } from '../../src/language/operations.js';
import { resolve } from '../../src/language/resolve.js';
import { parseExpression } from '../../src/language/syntax.js';
import { TextError } from '../../src/language/tokens.js';

const parameters = new Map(Object.entries({ a: 2, k_x: 5, α: 7, step: 11, constructor: 13 }));
const scope = {
  axes: ['x', 'y'],
  declared: new Map([...parameters.keys()].map((name) => [name, parameter(name)])),
  fields: ['u'],
  hasTime: true,
  nextRandom: () => random(0),
};
const read = (text) => resolve(parseExpression(text), scope);
const valueOf = (expression, x = 3) => evaluate(expression, { parameters, at: [x, 0.5], time: 1 });

describe('reading', () => {
  test.each([
    ['-x^2', -9],
    ['2^3^2', 512],
    ['2**-1', 0.5],
    ['2x', 6],
    ['a x^2 y', 9],
    ['x^2y', 4.5],
    ['a(x + 1)(x - 1)', 16],
    ['1 - 2 - 3', -4],
    ['12/2/3', 2],
    ['2e-1x', 0.6],
    ['k_x + α + step + constructor', 36],
    ['step(x) step', 11],
    ['max(1, x, 2) + ln(exp(2))', 5],
    ['−2×x² · 2π', -36 * Math.PI],
    ['∇²(x^3 y^2)', 58.5],
    ['2[x + 1]', 8],
  ])('%s is %d', (text, value) => expect(valueOf(read(text))).toBeCloseTo(value, 12));

  test.each([
    ['1/2x', 3, /ambiguous/],
    ['a(x)', 1, /ambiguous/],
    ['1 + * 2', 4, /expected a number/],
    ['sin(x', 5, /expected "\)"/],
    ['sin x', 0, /is a function/],
    ['x + sinn(2x)', 4, /did you mean "sin"/],
    ['atan2(x)', 0, /two arguments/],
    ['u_z', 0, /no z axis/],
    ['u_n', 0, /only under "boundary"/],
    ['1/0', 1, /not a finite number/],
    ['0,5', 1, /decimals/],
    ['u(x, 0)', 3, /"u" takes no arguments/],
    ['Δu', 0, /write lap/],
    ['(u^2)_xx', 5, /write dx/],
    ['hankel1(x)', 0, /the Bessel functions are besselj/],
    ['psi_yy', 0, /psi is no field/],
    ['x; y', 1, /unexpected character/],
    ['('.repeat(5000), 200, /nested/],
  ])('refuses case %#', (text, offset, message) => {
    expect(() => read(text)).toThrow(message);
    expect(() => read(text)).toThrow(expect.objectContaining({ offset }));
  });

  test('dx and lap keep a flux, which the chain rule can expand', () => {
    expect(read('dx(dy(u_x))')).toBe(field('u', [2, 1, 0]));
    expect(read('lap(u)')).toBe(read('u_xx + u_yy'));
    expect(read('dx(x*u_x)').operands[0]).toBe(read('x*u_x'));
    expect(expand(read('dx(x*u_x)'))).toBe(read('u_x + x*u_xx'));
  });

  test('any text gives a tree or a placed error', () => {
    const pieces = [...'()+-*/^,=.e_ 01xu²π', 'sin', 'dx', 'lap', 'u_x', '**'];
    const text = fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((p) => p.join(''));
    const check = (input) => {
      try {
        expect(read(input).depth).toBeGreaterThanOrEqual(0);
      } catch (error) {
        expect(error).toBeInstanceOf(TextError);
        expect(error.offset).toBeLessThanOrEqual(input.length);
      }
    };
    fc.assert(fc.property(fc.oneof(text, fc.string()), check), { seed: 1, numRuns: 2000 });
  });
});

describe.each([
  ...FUNCTION_NAMES.map((name) =>
    ['atan2', 'min', 'max'].includes(name) ? `${name}(x^2, 1 - 3x)` : `${name}(x^2 + 0.1)`,
  ),
  'x^x / (1 + x)^-3',
  '(x - 2)^a * x^7',
])('%s', (text) => {
  const expression = read(text);

  test('has the derivative that differences give', () => {
    const difference = (valueOf(expression, 0.60001) - valueOf(expression, 0.59999)) / 2e-5;
    expect(valueOf(alongAxis(expression, 0), 0.6)).toBeCloseTo(difference, 6);
  });

  test('has the same value as generated code', () => {
    const input = ({ kind }) => ({ coordinate: 'x', parameter: '2' })[kind];
    const { statements, results } = emit([expression], JAVASCRIPT, input);
    const generated = compile('x', `${statements} return ${results[0]};`);
    expect(generated(0.6)).toBeCloseTo(valueOf(expression, 0.6), 13);
  });
});
