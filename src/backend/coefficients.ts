/** The parts of expressions that the host computes ahead, in float64, and kernels only look up. */
import { type Boundary, boundaryExpressions } from '../discrete/boundary.js';
import { isPointPass, type Pass } from '../discrete/passes.js';
import { Sampler } from '../discrete/sample.js';
import type { DiscreteSystem } from '../discrete/system.js';
import { onlyAxis } from '../language/calculus.js';
import { evaluator, lookUp, type ParameterValues } from '../language/evaluate.js';
import {
  type Expr,
  isOnGrid,
  isStatic,
  isUniform,
  nodesOf,
  parametersIn,
  Uses,
} from '../language/expression.js';
import type { Line } from '../linalg/line-operator.js';

/** Values at the nodes of one axis, or of the whole grid when there is no `axis`. */
export interface Table {
  readonly expression: Expr;
  readonly axis?: number;
}

const CHEAP = ['add', 'subtract', 'multiply', 'negate'];

/** Sums and products of one-axis tables cost less than a table of the whole grid. */
const isCheap = (node: Expr): boolean =>
  isUniform(node) ||
  isOnGrid(node) ||
  onlyAxis(node) !== undefined ||
  (node.kind === 'apply' && CHEAP.includes(node.operation));

/** Noise is a table too, which a backend fills anew for each interval. */
export const isTabulated = (node: Expr): boolean => isStatic(node) || node.kind === 'noise';

export class Coefficients {
  /** Functions of the parameters and the clock, evaluated for each stage. */
  readonly scalars: Expr[] = [];
  /** Functions of place and the parameters, evaluated when one of those changes. */
  readonly tables: Table[] = [];
  readonly noises: { readonly table: number; readonly stream: number }[] = [];
  private readonly evaluateScalars: ReturnType<typeof evaluator>;
  private readonly readsClock: boolean;
  private latest?: { time: number; parameters: ParameterValues; values: readonly number[] };
  private sampledWith?: ParameterValues;

  /** `hot` expressions run at every point and stage, so they may have tables of the whole grid. */
  constructor(
    hot: readonly Expr[],
    others: readonly Expr[],
    private readonly lines: readonly Line[],
    private readonly seed: number,
  ) {
    const seen = new Set<Expr>();
    const visit = (node: Expr, isHot: boolean): void => {
      if (seen.has(node) || node.kind === 'number') return;
      seen.add(node);
      const axis = onlyAxis(node);
      const isCostly = (): boolean =>
        !nodesOf([node], (part) => onlyAxis(part) !== undefined || isUniform(part)).every(isCheap);
      if (isUniform(node)) {
        this.scalars.push(node);
      } else if (node.kind === 'noise') {
        this.noises.push({
          table: this.tables.push({ expression: node }) - 1,
          stream: node.stream,
        });
      } else if (node.kind === 'shift' && axis === undefined) {
        // Neighbours share one table.
        visit(node.of, isHot);
      } else if (
        isStatic(node) &&
        (axis !== undefined || node.kind !== 'apply' || (isHot && isCostly()))
      ) {
        this.tables.push({ expression: node, axis });
      } else if (node.kind === 'apply') {
        for (const operand of node.operands) visit(operand, isHot);
      }
    };
    for (const root of hot) visit(root, true);
    for (const root of others) visit(root, false);
    this.evaluateScalars = evaluator(this.scalars);
    this.readsClock = this.scalars.some(({ uses }) => uses & Uses.time);
  }

  tableIndex(node: Expr): number {
    return isTabulated(node) ? this.tables.findIndex(({ expression }) => expression === node) : -1;
  }

  /** Code for a node that was computed ahead; an `input` for `emit`. */
  supply(
    node: Expr,
    scalar: (index: number) => string,
    table: (index: number, axis?: number) => string,
  ): string | undefined {
    if (node.kind === 'number') return undefined;
    if (isUniform(node)) return scalar(this.scalars.indexOf(node));
    const index = this.tableIndex(node);
    return index < 0 ? undefined : table(index, this.tables[index].axis);
  }

  /** A stage and the conditions before it share a time, and most problems never read the clock. */
  scalarsAt(time: number, parameters: ParameterValues): readonly number[] {
    const { latest } = this;
    if (latest?.parameters === parameters && (latest.time === time || !this.readsClock))
      return latest.values;
    const values = this.evaluateScalars(lookUp({ parameters, time }));
    this.latest = { time, parameters, values };
    return values;
  }

  /** Samples the tables that these parameters change; the first time, all of them. */
  refreshTables(
    parameters: ParameterValues,
    store: (index: number, values: Float64Array) => void,
  ): void {
    const before = this.sampledWith;
    const changed = (name: string): boolean => before?.get(name) !== parameters.get(name);
    const samplers = new Map<number | undefined, Sampler>();
    this.tables.forEach(({ expression, axis }, index) => {
      if (before && ![...parametersIn([expression])].some(changed)) return;
      const lines = this.lines.map((line, k) =>
        (axis ?? k) === k ? line : { ...line, nodes: line.nodes.subarray(0, 1) },
      );
      const sampler = samplers.get(axis) ?? new Sampler(lines, { parameters }, this.seed);
      // Tables along a line share their parts. Those of the whole grid would take too much memory so.
      if (axis !== undefined) samplers.set(axis, sampler);
      store(index, sampler.values(expression));
    });
    this.sampledWith = parameters;
  }
}

/** The size of the largest system that the boundary passes solve. */
export const mostUnknowns = ({ solves, scattered = [] }: Boundary): number =>
  Math.max(
    1,
    ...solves.map(({ unknowns }) => unknowns.length),
    ...scattered.map(({ states }) => states.length),
  );

/** A system's expressions: those that run at every node, and the others. */
export function expressionsOf(
  { states, boundary }: DiscreteSystem,
  passes: readonly Pass[],
): { hot: Expr[]; others: Expr[] } {
  const points = passes.filter(isPointPass);
  return {
    hot: [
      ...states.map(({ rate }) => rate),
      ...points.filter(({ ends }) => !ends).map(({ of }) => of),
    ],
    others: [
      ...boundaryExpressions(boundary),
      ...points.filter(({ ends }) => ends).map(({ of }) => of),
    ],
  };
}
