/**
 * Sine and cosine transforms, two lines in one periodic transform. The second line enters as its central
 * differences, which have the other symmetry, and whose coefficient k is ∓2 sin(πk/N) times its own.
 * Dividing by that costs a factor N in rounding, so float32 does without.
 */
import { compile } from '../../language/javascript.js';
import { type Hartley, periodOf } from '../../linalg/transforms.js';

/** So many pairs lie side by side in the array that is transformed. */
export const PAIRS = 8;

/** Moves `pairs` pairs of lines, the first of them at `start`. `other` is the distance within a pair. */
type Move = (
  array: Float64Array,
  packed: Float64Array,
  table: Float64Array,
  start: number,
  pairs: number,
  other: number,
) => void;

const moves = new Map<string, Move>();

function moveOf(code: string): Move {
  if (!moves.has(code)) moves.set(code, compile('array, packed, table, start, pairs, other', code));
  return moves.get(code)!;
}

/** For lines whose nodes are `stride` apart, and which are `gap` apart themselves. */
export function pairing(
  transform: Hartley,
  stride: number,
  gap: number,
): { pack: Move; unpack: Move; table: Float64Array } {
  const { points, extension, scale } = transform;
  const [last, isEven] = [points - 1, extension === 'even'];
  const [sign, opposite] = isEven ? '+-' : '-+';
  const eachPair = 'for (let pair = 0; pair < pairs; pair++)';
  const loops = [`for (let j = 1; j < ${last}; j++)`, eachPair];
  const inside = (
    body: string,
  ): string => `${(stride === 1 ? loops.toReversed() : loops).join(' ')} {
    const at = (start + j * ${stride} + pair * ${2 * gap}) | 0, second = (at + other) | 0;
    const ahead = (j * ${PAIRS} + pair) | 0, behind = ((${periodOf(transform)} - j) * ${PAIRS} + pair) | 0;
    ${body}
  }`;
  const atEnds = (body: string): string => `${eachPair} {
    const near = start + pair * ${2 * gap}, far = near + ${last * stride};
    const middle = ${last * PAIRS} + pair, sums = ${points} + 2 * pair;
    ${body}
  }`;
  const [after, before] = ['+', '-'].map((side) => `array[(second ${side} ${stride}) | 0]`);
  // The two cosine coefficients at which the sine vanishes are plain sums. They wait behind the table.
  const packEnds = isEven
    ? `packed[pair] = array[near];
      packed[middle] = array[far];
      let even = array[near + other] / 2, odd = 0;
      ${last % 2 ? 'odd' : 'even'} += array[far + other] / 2;
      for (let j = 1; j < ${last}; j += 2) {
        odd += array[near + other + j * ${stride}];
        if (j + 1 < ${last}) even += array[near + other + (j + 1) * ${stride}];
      }
      table[sums] = even + odd;
      table[sums + 1] = even - odd;`
    : `packed[pair] = 2 * array[near + other + ${stride}];
      packed[middle] = -2 * array[far + other - ${stride}];`;
  const pack = `${inside(`const slope = ${isEven ? `${after} - ${before}` : `(j < ${last - 1} ? ${after} : 0) - (j > 1 ? ${before} : 0)`};
      const value = array[at];
      packed[ahead] = value + slope;
      packed[behind] = ${sign}(value - slope);`)}
    ${atEnds(packEnds)}`;
  // A line that is paired with itself takes the first line's result, which is stored last.
  const unpack = `const half = table[0];
    ${inside(`const a = packed[ahead], b = packed[behind];
      array[second] = table[j] * (a ${opposite} b);
      array[at] = half * (a ${sign} b);`)}
    ${atEnds(
      isEven
        ? `array[near + other] = 4 * half * table[sums];
          array[far + other] = 4 * half * table[sums + 1];
          array[near] = 2 * half * packed[pair];
          array[far] = 2 * half * packed[middle];`
        : 'array[near] = array[far] = array[near + other] = array[far + other] = 0;',
    )}`;
  const table = Float64Array.from({ length: points + 2 * PAIRS }, (_, k) =>
    k === 0 ? scale / 2 : ((isEven ? -1 : 1) * scale) / (4 * Math.sin((Math.PI * k) / last)),
  );
  return { pack: moveOf(pack), unpack: moveOf(unpack), table };
}
