/** The fast Hartley transform along one axis of a float64 array. */
import { pointCount, type Shape, stridesOf } from '../../discrete/grid.js';
import { compile } from '../../language/javascript.js';
import { type Hartley, periodOf } from '../../linalg/transforms.js';
import { type HartleyPass, hartleyPasses, hartleyTable, passCode } from '../hartley.js';
import { pairing, PAIRS } from './reflected.js';

export type Transform = (source: Float64Array, target: Float64Array) => void;

type PassLoop = (
  from: Float64Array,
  to: Float64Array,
  table: Float64Array,
  start: number,
  lines: number,
) => void;

/** So many lines go through all passes together. Across x they fill a cache line. */
const TOGETHER = 8;
/** Along x, and across it. Smaller butterflies spill fewer registers, but along x each pass strides through the cache. */
const LARGEST_RADICES = [8, 4, 4];

/** Runs that differ only in their scale or their table share a loop, and so what the compiler has learnt of it. */
const loops = new Map<string, PassLoop>();

function passLoop(transform: Hartley, pass: HartleyPass, stride: number, gap: number): PassLoop {
  const place = (isOuter: boolean, position: string): string =>
    isOuter
      ? `(outer + (${position}) * ${stride}) | 0`
      : `(line + (${position}) * ${TOGETHER}) | 0`;
  const body = passCode(transform, pass, {
    load: (position) => `from[${place(pass.isFirst, position)}]`,
    store: (position, value) => `to[${place(pass.isLast, position)}] = ${value};`,
    table: (index) => `table[${index}]`,
    pick: (condition, a, b) => `(${condition} ? ${a} : ${b})`,
    zero: '0',
  });
  const code = `for (let group = 0; group < ${pass.groups}; group++)
    for (let k = 0; k < ${pass.butterflies}; k++)
      for (let line = 0, outer = start; line < lines; line++, outer += ${gap}) { ${body} }`;
  if (!loops.has(code)) loops.set(code, compile('from, to, table, start, lines', code));
  return loops.get(code)!;
}

export function hartleyTransform(transform: Hartley, shape: Shape, axis: number): Transform {
  const [stride, size] = [stridesOf(shape)[axis], pointCount(shape)];
  // Lines along x follow one another. The others lie side by side, slab by slab.
  const [gap, count] = axis === 0 ? [shape[0], size / shape[0]] : [1, stride];
  const slab = count * shape[axis];
  if (transform.extension !== 'periodic' && count > PAIRS) {
    const { pack, unpack, table } = pairing(transform, stride, gap);
    const points = periodOf(transform);
    const periodic = hartleyTransform(
      { ...transform, points, extension: 'periodic', scale: 1 },
      [PAIRS, points, 1],
      1,
    );
    const [packed, modes] = [0, 1].map(() => new Float64Array(PAIRS * points));
    return (source, target) => {
      for (let first = 0; first < size; first += slab) {
        for (let line = 0; line < count;) {
          const pairs = Math.min(PAIRS, (count - line) >> 1);
          const [start, other] = [first + line * gap, pairs > 0 ? gap : 0];
          pack(source, packed, table, start, pairs || 1, other);
          periodic(packed, modes);
          unpack(target, modes, table, start, pairs || 1, other);
          line += 2 * pairs || 1;
        }
      }
    };
  }
  const passes = hartleyPasses(transform, LARGEST_RADICES[axis]).map((pass) =>
    passLoop(transform, pass, stride, gap),
  );
  const table = hartleyTable(transform);
  const between = [0, 1].map(() => new Float64Array(TOGETHER * periodOf(transform)));
  return (source, target) => {
    // A single pass may write a line before it has read all of it.
    const from = passes.length === 1 && source === target ? source.slice() : source;
    for (let first = 0; first < size; first += slab) {
      for (let line = 0; line < count; line += TOGETHER) {
        const lines = Math.min(TOGETHER, count - line);
        for (let k = 0; k < passes.length; k++) {
          const to = k === passes.length - 1 ? target : between[k % 2];
          passes[k](k === 0 ? from : between[(k + 1) % 2], to, table, first + line * gap, lines);
        }
      }
    }
  };
}
