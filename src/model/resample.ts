/** Moves an array from its own nodes to the grid's, one axis at a time. */
import type { Line } from '../linalg/line-operator.js';
import { BASES } from '../weights/bases.js';
import { lagrangeValues } from '../weights/lagrange.js';

/** How one output node is made from the nodes of an input line. */
interface Tap {
  readonly nodes: readonly number[];
  readonly weights: ArrayLike<number>;
  /** Keeps the result within the data, given the values at `nodes`. */
  limit?(value: number, near: readonly number[]): number;
}

function applyAlong(
  values: Float64Array,
  shape: readonly number[],
  axis: number,
  taps: Tap[],
): Float64Array {
  const stride = shape.slice(0, axis).reduce((a, b) => a * b, 1);
  const slabs = values.length / (stride * shape[axis]);
  const out = new Float64Array(slabs * taps.length * stride);
  const near: number[] = [];
  for (let slab = 0, p = 0; slab < slabs; slab++) {
    for (const { nodes, weights, limit } of taps) {
      for (let line = 0; line < stride; line++, p++) {
        let total = 0;
        for (let k = 0; k < nodes.length; k++) {
          near[k] = values[(slab * shape[axis] + nodes[k]) * stride + line];
          total += weights[k] * near[k];
        }
        out[p] = limit ? limit(total, near) : total;
      }
    }
  }
  return out;
}

/** `count` consecutive nodes round `centre`, wrapped by `period` or kept inside the ends. */
function window(
  given: ArrayLike<number>,
  centre: number,
  count: number,
  period?: number,
): { first: number; nodes: number[]; positions: Float64Array } {
  const n = given.length;
  const size = period ? count : Math.min(count, n);
  const wanted = centre - Math.floor((size - 1) / 2);
  const first = period ? wanted : Math.max(0, Math.min(wanted, n - size));
  const turns = (k: number): number => Math.floor((first + k) / n);
  const nodes = Array.from({ length: size }, (_, k) => first + k - n * turns(k));
  return {
    first,
    nodes,
    positions: Float64Array.from(nodes, (node, k) => given[node] + turns(k) * (period ?? 0)),
  };
}

/** Cubic interpolation, which does not overshoot beside an edge in the data. */
function interpolationTaps({ nodes: given, from, to, periodic: wraps }: Line, line: Line): Tap[] {
  let before = wraps ? -1 : 0;
  return Array.from(line.nodes, (x) => {
    while (before < given.length - (wraps ? 1 : 2) && given[before + 1] <= x) before++;
    const { first, nodes, positions } = window(given, before, 4, wraps ? to - from : undefined);
    const left = before - first;
    const limit = (value: number, [a, b, c, d]: readonly number[]): number => {
      // Round a smooth peak the data bend one way, and the peak may lie between two nodes.
      if ((a - 2 * b + c) * (b - 2 * c + d) > 0) return value;
      const [p, q] = [a, b, c, d].slice(left, left + 2);
      return Math.min(Math.max(value, Math.min(p, q)), Math.max(p, q));
    };
    return {
      nodes,
      weights: lagrangeValues(positions, x),
      limit: nodes.length === 4 ? limit : undefined,
    };
  });
}

export function resample(
  values: Float64Array,
  own: readonly Line[],
  lines: readonly Line[],
): Float64Array {
  const shape = own.map(({ nodes }) => nodes.length);
  return lines.reduce((current, line, axis) => {
    const next = applyAlong(current, shape, axis, interpolationTaps(own[axis], line));
    shape[axis] = line.nodes.length;
    return next;
  }, values);
}

/** The slope along an axis of values on the grid, by the quartic through five nodes. */
export function slopeAlong(
  values: Float64Array,
  lines: readonly Line[],
  axis: number,
): Float64Array {
  const line = lines[axis];
  const basis = BASES.polynomial.create();
  const rows = new Map<number, Float64Array>();
  const taps = Array.from(line.nodes, (_, node) => {
    const period = line.periodic ? line.to - line.from : undefined;
    const { first, nodes, positions } = window(line.nodes, node, 5, period);
    const key = line.uniform ? node - first : node;
    const near = {
      nodes: positions,
      from: positions[0],
      to: positions.at(-1)!,
      periodic: false,
      uniform: false,
    };
    if (!rows.has(key)) rows.set(key, basis.derivative(near, 1)[node - first]);
    return { nodes, weights: rows.get(key)! };
  });
  return applyAlong(
    values,
    lines.map(({ nodes }) => nodes.length),
    axis,
    taps,
  );
}
