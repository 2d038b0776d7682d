/** A line operator applied along one axis of a float64 array, in difference form. */
import { pointCount, type Shape, stridesOf, wrap } from '../discrete/grid.js';
import {
  endMargin,
  halfWidth,
  type LineOperator,
  type OperatorRow,
  rowAt,
} from '../discrete/operator.js';
import { compile } from '../language/javascript.js';

/** `slopes` has, for each end, the given slope on each line; lines are numbered x fastest. */
export type Product = (
  source: Float64Array,
  out: Float64Array,
  slopes: readonly (Float64Array | undefined)[],
) => void;

interface PlacedRow extends OperatorRow {
  readonly index: number;
  /** Where each weight's node lies, from the start of its line. */
  readonly offsets: Int32Array;
}

/** Four lines at once, so that each weight is loaded once for four independent sums. */
function applyRows(
  rows: readonly PlacedRow[],
  starts: Int32Array,
  stride: number,
  u: Float64Array,
  out: Float64Array,
): void {
  const last = starts.length - 1;
  for (let line = 0; line <= last; line += 4) {
    const a = starts[line];
    const b = starts[Math.min(line + 1, last)];
    const c = starts[Math.min(line + 2, last)];
    const d = starts[Math.min(line + 3, last)];
    for (const { index, weights, offsets, sum } of rows) {
      const own = index * stride;
      const ua = u[a + own];
      const ub = u[b + own];
      const uc = u[c + own];
      const ud = u[d + own];
      let sa = sum * ua;
      let sb = sum * ub;
      let sc = sum * uc;
      let sd = sum * ud;
      for (let k = 0; k < weights.length; k++) {
        const weight = weights[k];
        const offset = offsets[k];
        sa += weight * (u[a + offset] - ua);
        sb += weight * (u[b + offset] - ub);
        sc += weight * (u[c + offset] - uc);
        sd += weight * (u[d + offset] - ud);
      }
      out[a + own] = sa;
      out[b + own] = sb;
      out[c + own] = sc;
      out[d + own] = sd;
    }
  }
}

type Run = (u: Float64Array, out: Float64Array, from: number, to: number) => void;

/** The stencil, unrolled, over consecutive array positions. */
function stencilRun(stencil: Float64Array, order: number, stride: number): Run {
  const half = halfWidth(stencil);
  const sums = ['0', '0'];
  for (let k = half; k >= 1; k--) {
    const [after, before] = [`u[p + ${k * stride}]`, `u[p - ${k * stride}]`];
    const pair = order % 2 === 1 ? `${after} - ${before}` : `(${after} - own) + (${before} - own)`;
    sums[k % 2] += ` + ${stencil[half + k]} * (${pair})`;
  }
  return compile<Run>(
    'u, out, from, to',
    `for (let p = from; p < to; p++) {
      const own = u[p];
      out[p] = (${sums[0]}) + (${sums[1]});
    }`,
  );
}

/** The array position of the first node of each line along an axis. */
export function lineStarts(shape: Shape, axis: number): Int32Array {
  const stride = stridesOf(shape)[axis];
  return Int32Array.from(
    { length: pointCount(shape) / shape[axis] },
    (_, line) => Math.floor(line / stride) * stride * shape[axis] + (line % stride),
  );
}

export function product(
  operator: LineOperator,
  shape: Shape,
  axis: number,
  dense: boolean,
): Product {
  const { points, stencil, order } = operator;
  const stride = stridesOf(shape)[axis];
  const starts = lineStarts(shape, axis);
  const margin =
    stencil && !dense ? Math.max(halfWidth(stencil), endMargin(operator, 1e-15)) : points;
  const run = stencil && 2 * margin < points ? stencilRun(stencil, order, stride) : undefined;
  const rows = Array.from({ length: Math.min(points, 2 * margin) }, (_, k): PlacedRow => {
    const index = run && k >= margin ? points - 2 * margin + k : k;
    const row = rowAt(operator, index);
    const offsets = Int32Array.from(row.weights, (_, j) => wrap(row.start + j, points) * stride);
    return { ...row, index, offsets };
  });
  return (source, out, slopes) => {
    applyRows(rows, starts, stride, source, out);
    for (let slab = 0; run && slab < source.length; slab += points * stride) {
      run(source, out, slab + margin * stride, slab + (points - margin) * stride);
    }
    slopes.forEach((given, side) => {
      for (const row of given ? rows : []) {
        for (let line = 0; line < starts.length; line++) {
          out[starts[line] + row.index * stride] += row.slopes[side] * given![line];
        }
      }
    });
  };
}
