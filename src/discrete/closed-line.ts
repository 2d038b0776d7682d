/** What a system makes of one state along one grid line, with its conditions linearised and built in. */
import type { Environment } from '../language/evaluate.js';
import type { Expr } from '../language/expression.js';
import { solveInPlace } from '../linalg/matrix.js';
import { addScaled, dot, type Row, trimmed } from '../linalg/rows.js';
import { stateIndex } from '../model/model.js';
import { closuresAlong } from './closure.js';
import { TensorGrid } from './grid.js';
import { Jacobian } from './jacobian.js';
import { onOneRay } from './poles/rings.js';
import { Sampler } from './sample.js';
import type { DiscreteSystem } from './system.js';

/** Where a system is linearised. Without `values` that is at its initial data. */
export interface OperatingPoint {
  readonly environment: Environment;
  readonly values?: readonly Float64Array[];
}

/** A node that a condition sets, to `from` times the evolved nodes. `lift` is how the line moves with it. */
interface SetNode {
  readonly node: number;
  readonly lift?: Float64Array;
  readonly from: Row;
}

/** The line through the middle of the domain. Its values are the factors of one `wave` round a pole, where 0 is the mean. */
export class ClosedLine {
  readonly points: number;
  /** The evolved nodes, without `to`. */
  readonly from: number;
  readonly to: number;
  readonly sampler: Sampler;
  private readonly setNodes: SetNode[];

  constructor(
    private readonly system: DiscreteSystem,
    private readonly state: number,
    readonly axis: number,
    { environment, values }: OperatingPoint,
    readonly wave = 0,
  ) {
    const { problem, shape, states } = system;
    const { evolved } = states[state];
    [this.points, this.from, this.to] = [shape[axis], evolved.from[axis], evolved.to[axis]];
    const middles = problem.axes.map((_, k) => (k === axis ? 0 : shape[k] >> 1));
    const lines = problem.axes.map((line, k) =>
      k === axis ? line : { ...line, nodes: line.nodes.subarray(middles[k], middles[k] + 1) },
    );
    const { strides } = new TensorGrid(problem.axes);
    const first = middles.reduce((total, index, k) => total + index * strides[k], 0);
    this.sampler = new Sampler(lines, environment, problem.seed, (leaf) => {
      if (leaf.kind !== 'field') return undefined;
      const own = stateIndex(problem, leaf);
      return values
        ? lines[axis].nodes.map((_, node) => values[own][first + node * strides[axis]])
        : states[own].initial;
    });
    this.setNodes = [...this.solvedNodes(), ...this.poleNodes()];
  }

  /** A factor of a condition, at one end. */
  atEnd(factor: Expr, side: number): number {
    return this.sampler.values(this.system.derivatives.free.lower(factor))[
      side * (this.points - 1)
    ];
  }

  private solvedNodes(): SetNode[] {
    const { system, state, axis, points } = this;
    const own = system.boundary.solves
      .filter((solve) => solve.axis === axis)
      .flatMap(({ unknowns, equations }) =>
        unknowns.map((unknown, k) => ({ ...unknown, ...equations[k] })),
      )
      .filter((unknown) => unknown.state === state);
    const conditions = own.map(({ terms, face }) => {
      const weights = new Float64Array(points);
      for (const { factor, row } of terms.filter((term) => term.state === state))
        addScaled(weights, this.atEnd(factor, face.side), row.weights, row.start);
      return weights;
    });
    const onUnknowns = conditions.map((row) =>
      Float64Array.from(own, ({ node, lift }) => (lift ? dot(row, lift) : row[node])),
    );
    return solveInPlace(onUnknowns, conditions).map((row, k) => ({
      ...own[k],
      from: trimmed(
        row.map((weight, node) => (this.isEvolved(node) && Number.isFinite(weight) ? -weight : 0)),
      ),
    }));
  }

  private poleNodes(): SetNode[] {
    const closures = closuresAlong(this.system.closures, this.state, this.axis);
    return closures.flatMap(({ face: { side }, extrapolation: weights, wave }) => {
      if (!weights || wave !== this.wave) return [];
      const node = side * (this.points - 1);
      const start = side ? node - weights.length : 1;
      return { node, from: { start, weights: side ? weights.toReversed() : weights } };
    });
  }

  private isEvolved(node: number): boolean {
    return node >= this.from && node < this.to;
  }

  /** The Jacobian of an expression on the grid, by the evolved nodes, at each of them or at the first `count`. Columns count from `from`. */
  rows(whole: Expr, count = this.to - this.from): Row[] {
    const { setNodes, from, to } = this;
    const expression = this.system.problem.coordinates ? onOneRay(whole, this.wave) : whole;
    const { term: own } = this.system.states[this.state];
    const jacobian = new Jacobian(this.sampler, true);
    const entries = new Float64Array(this.points);
    const projected = setNodes.filter(({ lift }) => lift);
    return Array.from({ length: count }, (_, index) => {
      const node = from + index;
      let [first, last] = [node, node];
      const add = (term: Expr, column: number, value: number): void => {
        if (term !== own) return;
        entries[column] += value;
        if (column < first) first = column;
        if (column > last) last = column;
      };
      jacobian.row(expression, node, 1, add);
      for (const other of projected) jacobian.row(expression, other.node, -other.lift![node], add);
      const amounts = setNodes.map(({ node: set, lift }) =>
        lift ? dot(entries, lift) : entries[set],
      );
      setNodes.forEach(({ from: { start, weights } }, k) => {
        if (amounts[k] !== 0)
          weights.forEach((weight, j) => add(own, start + j, amounts[k] * weight));
      });
      const start = Math.max(first, from);
      const weights = entries.slice(start, Math.min(last + 1, to));
      entries.fill(0, first, last + 1);
      return { start: start - from, weights };
    });
  }

  /** Values at the evolved nodes, as the whole line that meets the conditions. */
  extended(values: Float64Array): Float64Array {
    const line = new Float64Array(this.points);
    line.set(values, this.from);
    const amounts = this.setNodes.map(({ from }) => dot(from.weights, line, from.start));
    this.setNodes.forEach(({ node, lift }, k) => {
      if (lift) addScaled(line, amounts[k], lift);
      else line[node] = amounts[k];
    });
    return line;
  }

  /** What rates along the whole line do to the evolved nodes. */
  evolvedPart(rates: Float64Array): Float64Array {
    const part = rates.slice(this.from, this.to);
    for (const { node, lift } of this.setNodes)
      if (lift) addScaled(part, -rates[node], lift.subarray(this.from, this.to));
    return part;
  }

  /** Weights on the evolved nodes, as weights on the whole line. */
  weighing(weights: Float64Array): Float64Array {
    const line = new Float64Array(this.points);
    line.set(weights, this.from);
    for (const { node, lift } of this.setNodes)
      if (lift) line[node] = -dot(weights, lift, this.from);
    return line;
  }
}
