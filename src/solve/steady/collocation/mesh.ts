/** Axes made of elements, with their derivative and interpolation rows. */
import { TensorGrid } from '../../../discrete/grid.js';
import { lineOperator } from '../../../discrete/operator.js';
import type { Dissection, Group } from '../../../linalg/frontal.js';
import {
  denseOperator,
  type Line,
  type LineOperator,
  rowAt,
} from '../../../linalg/line-operator.js';
import type { Matrix } from '../../../linalg/matrix.js';
import { alongAxes, type Row, type Rows, trimmed } from '../../../linalg/rows.js';
import type { Axis } from '../../../model/grid.js';
import { spread } from '../../../weights/spline-rows.js';

/** How far inside its element a coefficient is read at a join: by the element, and by the rounding of x. */
const NUDGE = { width: 2e-12, level: 16 * Number.EPSILON };

/** Fewer unknowns than this are as quickly factored whole. */
const FEWEST_DISSECTED = 150;

function weightsOf(element: Axis, order: number): Matrix {
  const { basis, periodic, nodes } = element;
  if (!periodic || !basis.banded) return basis.derivative(element, order);
  const operator = lineOperator(element, order);
  return Array.from(nodes, (_, i) => spread(rowAt(operator, i), nodes.length));
}

export class Span {
  /** The elements' nodes one after another, so that a join stands twice. */
  readonly nodes: Float64Array;
  /** Nodes in one element. */
  readonly points: number;
  readonly from: number;
  readonly to: number;
  private readonly operators = new Map<number, LineOperator>();
  private readonly interpolations = new WeakMap<Float64Array, Rows>();

  /** Data may jump at `breaks`. If it `wraps`, the last element is joined to the first. */
  constructor(
    readonly name: string,
    readonly elements: readonly Axis[],
    private readonly breaks: readonly number[] = elements.map(({ to }) => to),
    readonly wraps = false,
  ) {
    this.nodes = Float64Array.from(elements.flatMap(({ nodes }) => [...nodes]));
    this.points = elements[0].nodes.length;
    [this.from, this.to] = [elements[0].from, elements.at(-1)!.to];
  }

  /** Repeats the axis' nodes between the given cuts. */
  static cut(
    name: string,
    axis: Axis,
    cuts: readonly number[] = [],
    breaks = cuts,
    wraps = false,
  ): Span {
    if (cuts.length === 0) return new Span(name, [axis], [], wraps);
    const ends = [axis.from, ...cuts, axis.to];
    const elements = ends.slice(1).map((to, k) => {
      const from = ends[k];
      const nodes = axis.nodes.map(
        (x) => from + ((to - from) * (x - axis.from)) / (axis.to - axis.from),
      );
      nodes[nodes.length - 1] = to;
      return { ...axis, from, to, nodes };
    });
    return new Span(name, elements, breaks, wraps);
  }

  get periodic(): boolean {
    return this.elements[0].periodic;
  }

  /** Where coefficients are read: one that jumps at a join takes each side's own value. */
  get line(): Line {
    const { nodes, from, to, points, elements } = this;
    const [moved, breaks] = [nodes.slice(), new Set(this.breaks)];
    const least = NUDGE.level * Math.max(Math.abs(from), Math.abs(to));
    const nudge = ({ from, to }: Axis): number => Math.max(least, NUDGE.width * (to - from));
    elements.slice(1).forEach((right, k) => {
      if (!breaks.has(right.from)) return;
      moved[(k + 1) * points - 1] -= nudge(elements[k]);
      moved[(k + 1) * points] += nudge(right);
    });
    return { ...this.elements[0], from, to, nodes: moved };
  }

  derivative(order: number): LineOperator {
    if (!this.operators.has(order)) {
      const rows = this.elements.flatMap((element, k) =>
        weightsOf(element, order).map((weights) => ({ start: k * this.points, weights })),
      );
      this.operators.set(order, denseOperator(rows, order));
    }
    return this.operators.get(order)!;
  }

  get integration(): Float64Array {
    return Float64Array.from(
      this.elements.flatMap((element) => [...element.basis.integration(element)]),
    );
  }

  /** At a join the element on the right serves, unless the same coordinate follows again. */
  interpolation(coordinates: Float64Array): Rows {
    if (coordinates === this.nodes)
      return Array.from(coordinates, (_, start) => ({ start, weights: Float64Array.of(1) }));
    const rowFor = (x: number, i: number): Row => {
      const onLeft = coordinates[i + 1] === x;
      const found = this.elements.findIndex(({ to }) => x < to || (onLeft && x === to));
      const k = found < 0 ? this.elements.length - 1 : found;
      const element = this.elements[k];
      const { start, weights } = trimmed(
        spread(element.basis.interpolation(element, x), this.points),
      );
      return { start: start + k * this.points, weights };
    };
    const rows = this.interpolations.get(coordinates) ?? Array.from(coordinates, rowFor);
    this.interpolations.set(coordinates, rows);
    return rows;
  }
}

/** The tensor product of the spans. */
export class Mesh extends TensorGrid {
  constructor(readonly spans: readonly Span[]) {
    super(spans);
  }

  /** The unknowns of so many fields by element, in groups that are halved along their longest axis. */
  dissection(fields: number): Dissection | undefined {
    const { spans, strides, size } = this;
    const group = (from: readonly number[], counts: readonly number[]): Group => {
      const axis = counts.indexOf(Math.max(...counts));
      const half = counts[axis] >> 1;
      if (half > 0) {
        const rest = counts.with(axis, counts[axis] - half);
        return [
          group(from, counts.with(axis, half)),
          group(from.with(axis, from[axis] + half), rest),
        ];
      }
      const columns = spans.reduce(
        (starts, { points }, k) =>
          starts.flatMap((start) =>
            Array.from({ length: points }, (_, i) => start + (from[k] * points + i) * strides[k]),
          ),
        Array.from({ length: fields }, (_, field) => field * size),
      );
      return Int32Array.from(columns);
    };
    const counts = spans.map(({ elements }) => elements.length);
    if (fields * size < FEWEST_DISSECTED || Math.max(...counts) === 1) return undefined;
    return {
      root: group(
        counts.map(() => 0),
        counts,
      ),
      fields,
    };
  }

  interpolate(values: Float64Array, grid: readonly Float64Array[]): Float64Array {
    const matrices = this.spans.map((span, axis) => span.interpolation(grid[axis]));
    return alongAxes(matrices, values, this.extents);
  }
}
