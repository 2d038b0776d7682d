/**
 * A shape's outline on a grid. Fields have no values outside it, so the nodes just outside take
 * values continued from within, and plain interpolation then holds right up to the outline.
 */
import type { FieldAxis, Term } from './axis.js';

/** In `Outline.rowOf`: a node that has a value of its own, and one that is too far out to need any. */
export const INSIDE = -1;
export const BEYOND = -2;

/** A node outside, and the inside one in whose direction the outline is nearest. */
export interface Crossing {
  readonly node: number;
  readonly inner: number;
  /** From `node` to `inner`: −1, 0 or 1 along each axis. */
  readonly step: readonly number[];
  /** How far along that step the outline lies. */
  readonly share: number;
}

export class Outline {
  /** For each node, the row that gives its value, or else `INSIDE` or `BEYOND`. */
  readonly rowOf: Int32Array;
  /** Weights of inside nodes. */
  readonly rows: Term[][] = [];
  /** One for each row. */
  readonly crossings: Crossing[] = [];
  readonly insideCount: number;
  private readonly counts: readonly number[];
  /** The steps to a node's neighbours: along one axis, then along two, then along three. */
  private readonly steps: number[][][];

  /** Values are continued in a straight line to the first layer of nodes, and level to the others. */
  constructor(
    private readonly axes: readonly Pick<FieldAxis, 'nodes' | 'periodic'>[],
    readonly depth: ArrayLike<number>,
    layers = 3,
  ) {
    this.counts = axes.map(({ nodes }) => nodes.length);
    const size = this.counts.reduce((a, b) => a * b);
    if (depth.length !== size)
      throw new RangeError(`the depth needs ${size} values, but got ${depth.length}`);
    const all = axes.reduce<number[][]>(
      (steps) => steps.flatMap((step) => [-1, 0, 1].map((move) => [...step, move])),
      [[]],
    );
    this.steps = axes.map((_, k) => all.filter((step) => step.filter(Boolean).length === k + 1));
    const rowOf = (this.rowOf = Int32Array.from(depth, (own) => (own >= 0 ? INSIDE : BEYOND)));
    this.insideCount = rowOf.reduce((count, row) => count + Number(row === INSIDE), 0);

    const meetsOutside = (node: number): boolean =>
      this.steps[0].some((step) => rowOf[this.neighbour(node, step)] === BEYOND);
    let front: number[] = [];
    for (let node = 0; node < size; node++)
      if (rowOf[node] === INSIDE && meetsOutside(node)) front.push(node);
    front = this.spread(front, (node) => this.addRow(node));
    for (let layer = 1; layer < layers && front.length > 0; layer++)
      front = this.spread(front, (_, from) => rowOf[from]);
  }

  /** The node a step away, or −1 beyond the box. */
  neighbour(node: number, step: readonly number[]): number {
    let [found, stride] = [node, 1];
    for (let axis = 0; axis < step.length; stride *= this.counts[axis++]) {
      if (step[axis] === 0) continue;
      const count = this.counts[axis];
      const own = Math.floor(node / stride) % count;
      const next = own + step[axis];
      if ((next < 0 || next >= count) && !this.axes[axis].periodic) return -1;
      found += (((next + count) % count) - own) * stride;
    }
    return found;
  }

  /** Gives a row to each neighbour of the front that has none, and returns those neighbours. */
  private spread(
    front: readonly number[],
    rowFor: (node: number, from: number) => number,
  ): number[] {
    const reached: number[] = [];
    for (const step of this.steps.flat()) {
      for (const from of front) {
        const node = this.neighbour(from, step);
        if (this.rowOf[node] !== BEYOND) continue;
        this.rowOf[node] = rowFor(node, from);
        reached.push(node);
      }
    }
    return reached;
  }

  /** Averages over the shortest steps that lead inside. */
  private addRow(node: number): number {
    const { rowOf, depth } = this;
    const leadsIn = (step: readonly number[]): boolean =>
      rowOf[this.neighbour(node, step)] === INSIDE;
    const inward = this.steps.find((steps) => steps.some(leadsIn))!.filter(leadsIn);
    const ways = inward.map((step) => {
      const inner = this.neighbour(node, step);
      return { node, inner, step, share: depth[node] / (depth[node] - depth[inner]) };
    });
    this.crossings.push(ways.reduce((a, b) => (b.share < a.share ? b : a)));
    const weight = 1 / ways.length;
    const terms = ways.flatMap(({ inner, step }) => {
      const next = this.neighbour(inner, step);
      if (rowOf[next] !== INSIDE) return { node: inner, weight };
      return [
        { node: inner, weight: 2 * weight },
        { node: next, weight: -weight },
      ];
    });
    return this.rows.push(terms) - 1;
  }

  /** A copy of the values that is finite outside too: continued near the outline, and 0 far from it. */
  continued(values: ArrayLike<number>): Float64Array {
    const added = this.rows.map((terms) =>
      terms.reduce((sum, { node, weight }) => sum + weight * values[node], 0),
    );
    const result = new Float64Array(values.length);
    for (let node = 0; node < result.length; node++) {
      const row = this.rowOf[node];
      if (row !== BEYOND) result[node] = row === INSIDE ? values[node] : added[row];
    }
    return result;
  }
}
