/** A line operator applied along one axis of a float64 array, in difference form. */
import { pointCount, type Shape, stridesOf, wrap } from '../../discrete/grid.js';
import { compile } from '../../language/javascript.js';
import {
  endMargin,
  halfWidth,
  type LineOperator,
  rowAt,
  stencilRow,
} from '../../linalg/line-operator.js';
import { transformsOf } from '../../linalg/transforms.js';
import { hartleyTransform } from './hartley.js';

/** `slopes` has, for each end, the given slope on each line; lines are numbered x fastest. */
export type Product = (
  source: Float64Array,
  out: Float64Array,
  slopes: readonly (Float64Array | undefined)[],
) => void;

/** Four consecutive rows (three on the shortest line), and every array position at which the first of them is applied. */
interface Block {
  /** For each node that the rows reach: its distance in the array, and its four weights. */
  readonly offsets: Int32Array;
  readonly weights: Float64Array;
  readonly sums: Float64Array;
  readonly positions: Int32Array;
}

type Apply = (block: Block, stride: number, u: Float64Array, out: Float64Array) => void;

const upTo = (count: number): number[] => [...Array(count).keys()];
const compiled = new Map<string, Apply>();

/** A block's rows at `places` positions at once, so that each value loaded serves several sums. */
function blockProduct(places: number, height: number): Apply {
  const key = `${places} ${height}`;
  if (compiled.has(key)) return compiled.get(key)!;
  const each = (code: (p: number) => string): string => upTo(places).map(code).join('\n');
  const eachSum = (code: (p: number, row: number) => string): string =>
    each((p) =>
      upTo(height)
        .map((row) => code(p, row))
        .join('\n'),
    );
  const apply = compile<Apply>(
    '{ offsets, weights, sums, positions }, stride, u, out',
    `for (let first = 0; first < positions.length; first += ${places}) {
      ${each((p) => `const p${p} = positions[Math.min(first + ${p}, positions.length - 1)];`)}
      ${each((p) => `const reference${p} = u[p${p} + stride];`)}
      ${eachSum((p, row) => `let s${p}${row} = sums[${row}] * reference${p};`)}
      for (let k = 0, w = 0; k < offsets.length; k++, w += 4) {
        const offset = offsets[k];
        ${upTo(height)
          .map((row) => `const w${row} = weights[(w + ${row}) | 0];`)
          .join('\n')}
        ${each((p) => `const d${p} = u[(p${p} + offset) | 0] - reference${p};`)}
        ${eachSum((p, row) => `s${p}${row} += w${row} * d${p};`)}
      }
      ${eachSum((p, row) => `out[p${p} + ${row} * stride] = s${p}${row};`)}
    }`,
  );
  compiled.set(key, apply);
  return apply;
}

export const lineCount = (shape: Shape, axis: number): number => pointCount(shape) / shape[axis];

/** The array position of the first node of each line along an axis. */
export function lineStarts(shape: Shape, axis: number): Int32Array {
  const stride = stridesOf(shape)[axis];
  return Int32Array.from(
    { length: lineCount(shape, axis) },
    (_, line) => Math.floor(line / stride) * stride * shape[axis] + (line % stride),
  );
}

/** The rows from `first`, applied there and at the further `firsts` of each line. */
function blockAt(
  operator: LineOperator,
  firsts: readonly number[],
  isInterior: boolean,
  starts: Int32Array,
  stride: number,
): Block {
  const { points, stencil } = operator;
  const [first] = firsts;
  const rows = upTo(Math.min(4, points)).map((k) =>
    isInterior ? stencilRow(stencil!, first + k) : rowAt(operator, first + k),
  );
  const low = Math.min(...rows.map(({ start }) => start));
  const high = Math.max(...rows.map(({ start, weights }) => start + weights.length));
  const count = Math.min(high - low, points);
  const weights = new Float64Array(4 * count);
  rows.forEach((row, k) =>
    row.weights.forEach(
      (weight, j) => (weights[4 * ((row.start + j - low) % count) + k] += weight),
    ),
  );
  const positions = new Int32Array(starts.length * firsts.length);
  starts.forEach((start, line) =>
    firsts.forEach((row, k) => (positions[line * firsts.length + k] = start + row * stride)),
  );
  return {
    offsets: Int32Array.from({ length: count }, (_, k) => (wrap(low + k, points) - first) * stride),
    weights,
    sums: Float64Array.from(rows, ({ sum }) => sum),
    // In order of memory, which keeps the lines that a block reads in the cache.
    positions: positions.sort(),
  };
}

export function product(
  operator: LineOperator,
  shape: Shape,
  axis: number,
  dense: boolean,
): Product {
  const [forward, backward] = (transformsOf(operator) ?? []).map((transform) =>
    hartleyTransform(transform, shape, axis),
  );
  if (forward) {
    return (source, out) => {
      forward(source, out);
      backward?.(out, out);
    };
  }
  const { points, stencil } = operator;
  const stride = stridesOf(shape)[axis];
  const starts = lineStarts(shape, axis);
  const margin =
    stencil && !dense ? Math.max(halfWidth(stencil), endMargin(operator, 1e-15)) : points;
  const height = Math.min(4, points);
  // The last block steps back to end on the last row.
  const firsts = Array.from({ length: Math.ceil(points / 4) }, (_, k) =>
    Math.min(4 * k, points - height),
  );
  const isInterior = (first: number): boolean => first >= margin && first + 4 <= points - margin;
  const interior = firsts.filter(isInterior);
  const blocks = [
    ...firsts
      .filter((first) => !isInterior(first))
      .map((first) => blockAt(operator, [first], false, starts, stride)),
    ...(interior.length > 0 ? [blockAt(operator, interior, true, starts, stride)] : []),
  ];
  const [single, several] = [1, 3].map((places) => blockProduct(places, height));
  const slopeRows = [0, 1].map((side) =>
    Array.from({ length: Math.min(points, margin) }, (_, depth) => {
      const index = side === 0 ? depth : points - 1 - depth;
      return { offset: index * stride, weight: rowAt(operator, index).slopes[side] };
    }),
  );
  return (source, out, slopes) => {
    for (const block of blocks)
      (block.positions.length > 1 ? several : single)(block, stride, source, out);
    slopes.forEach((given, side) => {
      for (const { offset, weight } of given ? slopeRows[side] : []) {
        for (let line = 0; line < starts.length; line++)
          out[starts[line] + offset] += weight * given![line];
      }
    });
  };
}
