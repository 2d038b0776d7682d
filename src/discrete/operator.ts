/** One derivative along one axis, in a form whose size does not grow with a spline's points. */
import type { Axis } from '../model/grid.js';
import type { Clamps, Row } from '../weights/basis.js';
import type { Matrix } from '../linalg/matrix.js';
import { type Line, makeLine, spacing } from '../weights/nodes.js';

export interface OperatorRow extends Row {
  /** The sum of the weights: zero, unless the basis cannot hold a constant. */
  readonly sum: number;
  /** The weights of the given slopes at the two ends. */
  readonly slopes: readonly [number, number];
}

export interface LineOperator {
  readonly points: number;
  readonly order: number;
  /** The first rows and the last. Any between them are the stencil. */
  readonly head: readonly OperatorRow[];
  readonly tail: readonly OperatorRow[];
  /** A spline's interior row, centred. On a periodic axis it wraps round. */
  readonly stencil?: Float64Array;
}

export const UNCLAMPED: Clamps = [false, false];

/** On a line this long, a spline's middle row no longer feels the ends in float64. */
const MODEL_POINTS = 161;
const MIDDLE = (MODEL_POINTS - 1) / 2;
const NEGLIGIBLE = 1e-16;

export const isBanded = (axis: Axis): boolean => axis.basis.banded && axis.uniform;

export const halfWidth = (stencil: Float64Array): number => (stencil.length - 1) / 2;

const largest = (weights: Float64Array): number =>
  weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);

const modelLine = (axis: Axis): Line =>
  makeLine(-MIDDLE * spacing(axis), MIDDLE * spacing(axis), MODEL_POINTS);

/** The axis itself, or a short line with the same end rows and interior row. */
export const representativeLine = (axis: Axis): Line =>
  isBanded(axis) && (axis.periodic || axis.nodes.length > MODEL_POINTS) ? modelLine(axis) : axis;

export function weightsOn(axis: Axis, line: Line, order: number, clamps: Clamps): Matrix {
  return clamps.includes(true)
    ? axis.basis.clampedDerivative!(line, order, clamps)
    : axis.basis.derivative(line, order);
}

/** Drops the weights at both ends of a row that are below `share` of its largest. */
export function trimRow(row: OperatorRow, share: number): OperatorRow {
  const bound = share * largest(row.weights);
  const first = Math.max(
    0,
    row.weights.findIndex((weight) => Math.abs(weight) > bound),
  );
  const last = row.weights.findLastIndex((weight) => Math.abs(weight) > bound);
  return { ...row, start: row.start + first, weights: row.weights.subarray(first, last + 1) };
}

function toRow(entries: Float64Array, points: number, start: number): OperatorRow {
  const weights = entries.subarray(0, points);
  const total = weights.reduce((a, b) => a + b);
  const sum = Math.abs(total) > 1e-9 * largest(weights) ? total : 0;
  const slopes = [entries[points] ?? 0, entries[points + 1] ?? 0] as const;
  return trimRow({ start, weights, sum, slopes }, NEGLIGIBLE);
}

/** The middle row, made exactly even or odd, as it is but for rounding. */
function interiorRow(matrix: Matrix, order: number): Float64Array {
  const row = matrix[MIDDLE].subarray(0, MODEL_POINTS);
  const exact = row.map((weight, k) => (weight + (-1) ** order * row[MODEL_POINTS - 1 - k]) / 2);
  const bound = NEGLIGIBLE * largest(exact);
  const first = exact.findIndex((weight) => Math.abs(weight) > bound);
  return exact.subarray(first, MODEL_POINTS - first);
}

export function lineOperator(axis: Axis, order: number, clamps = UNCLAMPED): LineOperator {
  const points = axis.nodes.length;
  const line = representativeLine(axis);
  const matrix = weightsOn(axis, line, order, clamps);
  const size = matrix.length;
  const rows = (from: number, to: number, start: number): OperatorRow[] =>
    matrix.slice(from, to).map((entries) => toRow(entries, size, start));
  if (!isBanded(axis)) return { points, order, head: rows(0, size, 0), tail: [] };

  const model = line === axis ? weightsOn(axis, modelLine(axis), order, clamps) : matrix;
  const stencil = interiorRow(model, order);
  if (axis.periodic) return { points, order, head: [], tail: [], stencil };
  const half = Math.floor(size / 2);
  const head = rows(0, size - half, 0);
  return { points, order, head, tail: rows(size - half, size, points - size), stencil };
}

export function stencilRow(stencil: Float64Array, index: number): OperatorRow {
  return { start: index - halfWidth(stencil), weights: stencil, sum: 0, slopes: [0, 0] };
}

export function rowAt({ points, head, tail, stencil }: LineOperator, index: number): OperatorRow {
  return head[index] ?? tail[index - points + tail.length] ?? stencilRow(stencil!, index);
}

/** How many rows at each end differ from the stencil by more than `share` of its largest weight. */
export function endMargin(operator: LineOperator, share: number): number {
  const { points, head, tail, stencil } = operator;
  if (!stencil) return points;
  const bound = share * largest(stencil);
  const differs = (index: number): boolean => {
    const { start, weights } = rowAt(operator, index);
    const shift = start - index + halfWidth(stencil);
    return weights.some((weight, k) => Math.abs(weight - (stencil[k + shift] ?? 0)) > bound);
  };
  const atHead = head.findLastIndex((_, depth) => differs(depth));
  const atTail = tail.findLastIndex((_, depth) => differs(points - 1 - depth));
  return 1 + Math.max(atHead, atTail);
}
