/** Axes made of elements, with their derivative and interpolation rows. */
import { lineOperator, rowAt } from '../../../discrete/operator.js';
import type { Axis } from '../../../model/grid.js';
import type { Row } from '../../../weights/basis.js';
import type { Matrix } from '../../../linalg/matrix.js';
import { spread } from '../../../weights/spline-rows.js';
import { alongAxes, type Rows, trimmed } from '../../../linalg/rows.js';
import { volume } from '../solver.js';

/** How far inside its element, as a fraction of the axis, a coefficient is read at a join. */
const NUDGE = 2e-12;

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
  private readonly derivatives = new Map<number, Rows>();
  private readonly interpolations = new WeakMap<Float64Array, Rows>();

  constructor(
    readonly name: string,
    readonly elements: readonly Axis[],
  ) {
    this.nodes = Float64Array.from(elements.flatMap(({ nodes }) => [...nodes]));
    this.points = elements[0].nodes.length;
    [this.from, this.to] = [elements[0].from, elements.at(-1)!.to];
  }

  /** Repeats the axis' nodes between the given cuts. */
  static cut(name: string, axis: Axis, cuts: readonly number[] = []): Span {
    if (cuts.length === 0) return new Span(name, [axis]);
    const ends = [axis.from, ...cuts, axis.to];
    const elements = ends.slice(1).map((to, k) => {
      const from = ends[k];
      const nodes = axis.nodes.map(
        (x) => from + ((to - from) * (x - axis.from)) / (axis.to - axis.from),
      );
      nodes[nodes.length - 1] = to;
      return { ...axis, from, to, nodes };
    });
    return new Span(name, elements);
  }

  get periodic(): boolean {
    return this.elements[0].periodic;
  }

  /** Where coefficients are read for a node: one that jumps at a join takes its own side's value. */
  position(index: number): number {
    const x = this.nodes[index];
    const inward = this.nodes[index - 1] === x ? 1 : this.nodes[index + 1] === x ? -1 : 0;
    return x + inward * NUDGE * Math.max(Math.abs(this.from), Math.abs(this.to));
  }

  derivative(order: number): Rows {
    let rows = this.derivatives.get(order);
    rows ??=
      order === 0
        ? Array.from(this.nodes, (_, start) => ({ start, weights: Float64Array.of(1) }))
        : this.elements.flatMap((element, k) =>
            weightsOf(element, order).map((weights) => ({
              start: k * this.points,
              weights,
            })),
          );
    this.derivatives.set(order, rows);
    return rows;
  }

  /** At a join the element on the right serves, unless the same coordinate follows again. */
  interpolation(coordinates: Float64Array): Rows {
    if (coordinates === this.nodes) return this.derivative(0);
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

/** The tensor product of the spans. Nodes are numbered with the first axis fastest. */
export class Mesh {
  readonly extents: readonly number[];
  readonly strides: readonly number[];
  readonly size: number;

  constructor(readonly spans: readonly Span[]) {
    this.extents = spans.map(({ nodes }) => nodes.length);
    this.strides = spans.map((_, axis) => volume(this.extents.slice(0, axis)));
    this.size = volume(this.extents);
  }

  index(node: number, axis: number): number {
    return Math.floor(node / this.strides[axis]) % this.extents[axis];
  }

  /** The node on the same line along `axis` that has the given index. */
  moved(node: number, axis: number, index: number): number {
    return node + (index - this.index(node, axis)) * this.strides[axis];
  }

  onFace(node: number, axis: number, side: number): number {
    return this.moved(node, axis, side * (this.extents[axis] - 1));
  }

  interpolate(values: Float64Array, grid: readonly Float64Array[]): Float64Array {
    const matrices = this.spans.map((span, axis) => span.interpolation(grid[axis]));
    return alongAxes(matrices, values, this.extents);
  }
}
