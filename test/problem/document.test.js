/** Problem files as people paste them, and as nobody should. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { fromYaml } from '../../src/model/document.js';
import { fieldsOf } from '../../src/language/expression.js';
import { readEvolution } from '../../src/model/read-evolution.js';
import { openSource } from '../../src/model/source.js';
import { checkSteady } from '../../src/api/steady.js';

const CLEAN = `title: Waves
parameters: { μ: 0.5, c: -2e-3 }
domain: { x: [-1, 1] }
equations:
  - u_t = μ*u_xx - c*u^2 + sin(pi*x)^2
initial: [u = max(0, sqrt(2)*x)]
boundary:
  all: u_x = 0
time: { end: 1 }
`;

const read = (text) => readEvolution(openSource(text, { file: 'p.yaml' }));

/** Equal expressions are one object, with one id. */
const meaningOf = ({ parameters, grids, states, conditions, timing }) => ({
  parameters: parameters.map(({ name, formula }) => [name, formula.value]),
  nodes: grids.axes.map(({ nodes }) => nodes),
  states: states.map(({ rate, initial }) => [rate.id, initial.formula.id]),
  conditions: conditions.map(({ face, residual }) => [
    face.name,
    ...fieldsOf(residual).map(({ id }) => id),
  ]),
  timing,
});
const clean = read(CLEAN);

describe('pasted forms mean the same', () => {
  test.each([
    [/^/g, '\ufeff'],
    [/\n/g, '\r\n'],
    [/\n/g, '\r'],
    [/\n/g, '  \n\n'],
    [/ /g, '\u00a0'],
    [/ /g, '\u202f'],
    [/:/g, '\u200b:'],
    [/[:,()=]/g, (mark) => String.fromCharCode(mark.charCodeAt(0) + 0xfee0)],
    [/-/g, '−'],
    [/-/g, '–'],
    [/\*/g, '×'],
    [/\*/g, '·'],
    [/\^2/g, '²'],
    [/\^/g, '**'],
    [/pi\*/g, 'π'],
    [/pi/g, '𝜋'],
    [/μ\*/g, 'µ '],
    [/u_xx/g, '∇²u'],
    [/u_t|u_xx|u_x/g, (name) => ({ u_t: '∂u/∂t', u_xx: '∂²u/∂x²', u_x: '∂u / ∂x' })[name]],
    [/_t|_xx|_x/g, (suffix) => ({ _t: 'ₜ', _xx: 'ₓₓ', _x: '_{x}' })[suffix]],
    [/sin\(pi\*x\)\^2/g, 'sin²(𝑥*0 + πx)'],
    [/sqrt\(2\)\*/g, '√2 '],
    [/0\.5/g, '½'],
    [/-2e-3/g, '−2×10⁻³'],
    [/u_x = 0/g, '“u_x = 0”'],
    [/^\w+:|all:|end:/gm, (key) => key.toUpperCase()],
    [/^[^]+$/g, '```yaml\n$&```\n'],
  ])('%s as %s', (pattern, form) => {
    expect(CLEAN.replace(pattern, form)).not.toBe(CLEAN);
    expect(meaningOf(read(CLEAN.replace(pattern, form)))).toEqual(meaningOf(clean));
  });
});

test.each([
  ['μ: 0.5', 'μ: 0,5', 'p.yaml:2:20: "5" has no key; decimals are written with a point'],
  ['c*u^2', '0,5*u^2', 'p.yaml:5:21: unexpected ","; decimals are written with a point'],
  ['end: 1', 'end:1', '"end:1" needs a space after its colon'],
  ['end: 1', 'end: max(1, 2', 'expected ")"'],
  ['  all', '\tall', 'p.yaml:8:1: not valid YAML: indent with spaces'],
  ['Waves', 'Waves: a study', 'put text that holds ": " in quotes'],
  ['time:', 'title: again\ntime:', 'p.yaml:9:1: the key "title" is given twice'],
  ['time:', '---\ntime:', 'another starts here'],
  ['u_xx', '∂u/∂x²', 'is not a derivative'],
  ['u_xx', "u''", 'write a derivative as u_x'],
  ['u^2', '|u', 'write |u| or abs(u)'],
  ['μ*', '\\mu*', 'not LaTeX'],
  ['u^2', '√2x', 'where the root ends'],
  ['sin(pi*x)^2', 'sin^-1(x)', 'sin is a function'],
])('%s as %s names its cause', (from, to, message) => {
  expect(() => read(CLEAN.replace(from, to))).toThrow(message);
});

test('an alias takes the latest anchor before it', () => {
  const root = fromYaml('a: &n 1\nb: &list [*n]\nc: &n 2\nd: *list\ne: *n');
  expect([root.get('d').list()[0].text(), root.get('e').text()]).toEqual(['1', '2']);
});

describe('beyond the limits', () => {
  const lines = (count, line) => Array.from({ length: count }, (_, k) => line(k)).join('\n');
  const defining = (count, formula) =>
    `${CLEAN.replace('u^2', `d${count}`)}define:\n  d0: u\n${lines(count, (k) => `  d${k + 1}: ${formula(`d${k}`)}`)}`;
  test.each([
    ['size', `${CLEAN}# ${'x'.repeat(1e6)}`, 'longer than 1000000 characters'],
    ['brackets', '['.repeat(9e5), 'nested more than 32 deep'],
    ['dashes', '- '.repeat(2e4), 'nested more than 32 deep'],
    ['keys', lines(1e5, (k) => `k${k}: 1`), 'more than 50000 values'],
    ['names', defining(3000, () => 'u'), 'more than 2000 keys'],
    ['an alias of itself', 'a: &a [*a]', 'nested more than 32 deep'],
    [
      'aliases of aliases',
      `a0: &a0 [x]\n${lines(12, (k) => `a${k + 1}: &a${k + 1} [${`*a${k},`.repeat(9)}]`)}`,
      'more than 50000 values',
    ],
    [
      'aliases of long text',
      `${CLEAN}define:\n  a: &a ${'x'.repeat(4e5)}\n${lines(1000, (k) => `  b${k}: *a`)}`,
      'longer than',
    ],
    ['parentheses', CLEAN.replace('u^2', `${'('.repeat(1e5)}u`), 'nested more than 200 deep'],
    ['roots', CLEAN.replace('u^2', `${'√'.repeat(1e5)}u`), 'expected a number'],
    ['terms', CLEAN.replace('u^2', 'u+'.repeat(1e5)), 'more than 800 terms'],
    [
      'a chain of definitions',
      defining(1500, (last) => `${last}*${last} + 1`),
      'more than 1000 operations deep',
    ],
    [
      'nested derivatives',
      defining(40, (last) => `dx(sin(${last})*${last})`),
      'grows beyond 20000 operations',
    ],
  ])('%s', (_, text, message) => expect(() => read(text)).toThrow(message));
});

test.each([
  ['in time', CLEAN, read],
  [
    'steady',
    CLEAN.replace('u_t', '0').replace(/time.*/, 'eigenvalue: { name: l, count: 2 }'),
    checkSteady,
  ],
  [
    'of a beam',
    'beam: { ends: CF, EI: 1 + x, stations: [{ at: 0.5, force: 1 }] }\ngrid: { points: 9 }',
    checkSteady,
  ],
])('any edit of a problem %s gives a result or a proper error', (_, original, check) => {
  const pieces = fc.constantFrom(
    ...'\n\t :,-[]{}()&*!|>"\'#?%@^=/01.xtu_∂²√π\0\ud800',
    '',
    '*a',
    '&a ',
    '!!',
    '---',
    '__proto__',
    '1e999',
  );
  const edits = fc.array(fc.tuple(fc.nat(original.length), fc.nat(3), pieces), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.property(edits, (list) => {
    const text = list.reduce(
      (all, [at, cut, piece]) => all.slice(0, at) + piece + all.slice(at + cut),
      original,
    );
    try {
      check(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  fc.assert(property, { seed: 7, numRuns: 1500 });
});
