/**
 * The fast Hartley transform as Stockham's passes, in code that is both JavaScript and WGSL.
 *
 * A pass joins `radix` transforms of some length into one. With entries k and −k as the two parts of a
 * complex number, that is a butterfly of the complex FFT (Bracewell 1984), so real data waste nothing.
 */
import { type Dialect, emit } from '../language/emit.js';
import { add, type Expr, multiply, number, parameter } from '../language/expression.js';
import {
  type Hartley,
  LARGEST_UNROLLED_PRIME,
  periodOf,
  primeFactors,
} from '../linalg/transforms.js';
import { type ComplexExpr, fourierSums, hartleySums, rotated } from './butterflies.js';

export interface HartleyPass {
  readonly radix: number;
  /** Of the transforms that it joins. */
  readonly length: number;
  /** Its code runs for each `group` and each `k` below these. */
  readonly groups: number;
  readonly butterflies: number;
  readonly isFirst: boolean;
  readonly isLast: boolean;
  /** Whether each butterfly writes where it read. The line must then start in digit-reversed order. */
  readonly isInPlace?: boolean;
  /** Whether it applies the table's symbol to its results. It must be the last, and pass `pairsModes`. */
  readonly appliesSymbol?: boolean;
}

/** How code reads and writes one line. Positions are code too. */
export interface LineAccess {
  load(position: string): string;
  store(position: string, value: string): string;
  /** An entry of `hartleyTable`. */
  table(index: string): string;
  pick(condition: string, ifTrue: string, ifFalse: string): string;
  /** What a relative transform takes off a line with this first value, if not just that. */
  level?(first: string): string;
  readonly zero: string;
}

/** More values than this do not fit the registers. The first pass is real, so it holds twice as many. */
const LARGEST_RADIX = 16;

export const isLooped = (radix: number): boolean =>
  radix > LARGEST_UNROLLED_PRIME && primeFactors(radix).length === 1;

/** Whether each butterfly of the pass makes its modes together with their partners. */
export const pairsModes = ({ isFirst, radix }: HartleyPass): boolean =>
  !isFirst && !isLooped(radix);

/** As few radices as can be, and those alike in size. */
function radicesOf(period: number, largest: number): number[] {
  const primes = primeFactors(period).reverse();
  for (let count = 1; ; count++) {
    const radices = Array.from({ length: count }, () => 1);
    const load = (radix: number, k: number): number => radix / (k === 0 && radix > 1 ? 2 : 1);
    for (const prime of primes) {
      const loads = radices.map(load);
      radices[loads.indexOf(Math.min(...loads))] *= prime;
    }
    if (radices.every((radix, k) => load(radix, k) <= largest || primes.includes(radix)))
      return radices.filter((radix) => radix > 1);
  }
}

export function hartleyPasses(transform: Hartley, largestRadix = LARGEST_RADIX): HartleyPass[] {
  const period = periodOf(transform);
  let length = 1;
  return radicesOf(period, largestRadix).map((radix, k, { length: count }) => {
    const butterflies = isLooped(radix) ? radix * length : (length >> 1) + 1;
    const pass = { radix, length, butterflies, isFirst: k === 0, isLast: k === count - 1 };
    return { ...pass, groups: period / (length *= radix) };
  });
}

/** The cosine and the sine of each N-th of a turn, and then the symbol's two factors on each mode. */
export function hartleyTable(transform: Hartley): Float64Array {
  const [period, { symbol }] = [periodOf(transform), transform];
  const table = new Float64Array((symbol ? 4 : 2) * period);
  for (let j = 0; j < period; j++) {
    table[2 * j] = Math.cos((2 * Math.PI * j) / period);
    table[2 * j + 1] = Math.sin((2 * Math.PI * j) / period);
    if (symbol) table.set([symbol.own[j], symbol.partner[j]], 2 * (period + j));
  }
  return table;
}

const literal = (value: number): string => `(${value.toExponential()})`;

const SHARED: Dialect = {
  literal,
  call: () => '',
  declare: (name, value) => `let ${name} = ${value};`,
};

/** A position, with the least and the most that it can be, so that most tests of it are made here. */
type Position = readonly [code: string, least: number, most: number];

/** The line as the first pass reads it and the last one writes it. */
function withEnds(
  transform: Hartley,
  { isFirst, isLast }: HartleyPass,
  { load, store, table, pick }: LineAccess,
): { read(at: Position): string; write(at: Position, value: string): string } {
  const { extension, isRelative, symbol } = transform;
  const [period, last] = [periodOf(transform), transform.points - 1];
  const read = ([at, least, most]: Position): string => {
    if (!isFirst) return load(at);
    if (isRelative) return `(${load(at)} - level)`;
    if (symbol) {
      const [own, partner] = [0, 1].map((part) => table(`${2 * period + part} + 2 * (${at})`));
      return `(${own} * ${load(at)} + ${partner} * ${load(`(${period} - (${at})) % ${period}`)})`;
    }
    if (most <= last) return load(at);
    const signed = (value: string): string => (extension === 'odd' ? `(-${value})` : value);
    if (least >= last) return signed(load(`${period} - (${at})`));
    const value = load(pick(`${at} <= ${last}`, at, `${period} - (${at})`));
    return extension === 'odd' ? pick(`${at} <= ${last}`, value, signed(value)) : value;
  };
  const write = ([at, least, most]: Position, value: string): string =>
    !isLast || most <= last
      ? store(at, value)
      : least > last
        ? ''
        : `if (${at} <= ${last}) { ${store(at, value)} }`;
  return { read, write };
}

/** The statements for one `group` and one `k`. */
export function passCode(transform: Hartley, pass: HartleyPass, access: LineAccess): string {
  const { radix, length, groups, isFirst, isLast, isInPlace } = pass;
  const [period, joined] = [periodOf(transform), radix * length];
  const { read, write } = withEnds(transform, pass, access);
  const [pitch, step] = isInPlace ? [joined, length] : [length, period / radix];
  const scale = isLast ? transform.scale : 1;
  const level = access.level?.(access.load('0')) ?? access.load('0');
  const start = `${isFirst && transform.isRelative ? `let level = ${level};` : ''}
    let plus = group * ${pitch} + k % ${length};
    let minus = group * ${pitch} + (${joined} - k) % ${length};
    let into = group * ${joined};`;
  if (isLooped(radix)) {
    const [plus, minus] = ['plus', 'minus'].map((at) => read([`${at} + r * ${step}`, 0, period]));
    return `${start}
      var total = ${access.zero};
      var turn = 0;
      for (var r = 0; r < ${radix}; r++) {
        total += ${access.table('2 * turn')} * ${plus} + ${access.table('2 * turn + 1')} * ${minus};
        turn = (turn + k * ${groups}) % ${period};
      }
      ${write(['into + k', 0, period], `${literal(scale)} * total`)}`;
  }

  const input = (at: string, r: number): Expr =>
    parameter(read([`${at} + ${r * step}`, r * step, (r + 1) * step - 1]));
  const twiddled = (r: number): ComplexExpr => {
    const z = [input('plus', r), input('minus', r)] as const;
    const part = (k: number): Expr => parameter(access.table(`k * ${2 * r * groups} + ${k}`));
    return r === 0 ? z : rotated(z, part(0), part(1));
  };
  const mode = (at: string, own: Expr, partner: Expr): Expr => {
    if (!pass.appliesSymbol) return own;
    const [a, b] = [0, 1].map((part) =>
      parameter(access.table(`${2 * period + part} + 2 * (${at})`)),
    );
    return add(multiply(a, own), multiply(b, partner));
  };
  const places = [...Array(radix).keys()];
  const half = length >> 1;
  const outputs: [Position, Expr][] = isFirst
    ? hartleySums(places.map((r) => input('plus', r))).map((value, q) => [
        [`into + ${q}`, q, q],
        value,
      ])
    : fourierSums(places.map(twiddled)).flatMap(([re, im], q): [Position, Expr][] => {
        const [ahead, behind] = [q * length, joined - q * length];
        const mirror = q === 0 ? `(${joined} - k) % ${joined}` : `${behind} - k`;
        return [
          [[`into + k + ${ahead}`, ahead, ahead + half], mode(`k + ${ahead}`, re, im)],
          [[`into + ${mirror}`, behind - half, behind], mode(mirror, im, re)],
        ];
      });
  const kept = outputs.filter(([at]) => write(at, '') !== '');
  const { statements, results } = emit(
    kept.map(([, value]) => multiply(number(scale), value)),
    SHARED,
    (node) => (node.kind === 'parameter' ? node.name : undefined),
  );
  return [start, statements, ...kept.map(([at], k) => write(at, results[k]))].join('\n');
}
