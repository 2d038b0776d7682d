/** The parts of expressions that the host computes ahead, in float64, and kernels only look up. */
import { evaluator, lookUp, type ParameterValues } from '../language/evaluate.js';
import { type Expr, nodesOf, Uses } from '../language/expression.js';
import type { Line } from '../weights/nodes.js';
import { isStatic, isUniform } from '../discrete/regroup.js';
import { sample } from '../discrete/sample.js';

/** Values at the nodes of one axis, or of the whole grid when there is no `axis`. */
export interface Table {
  readonly expression: Expr;
  readonly axis?: number;
}

const CHEAP = ['add', 'subtract', 'multiply', 'negate'];

function onlyAxis(node: Expr): number | undefined {
  const axis = [1, 2, 4].indexOf(node.uses & (Uses.space | Uses.random));
  return axis < 0 ? undefined : axis;
}

/** Sums and products of one-axis tables cost less than a table of the whole grid. */
const isCheap = (node: Expr): boolean =>
  isUniform(node) ||
  onlyAxis(node) !== undefined ||
  (node.kind === 'apply' && CHEAP.includes(node.operation));

export class Coefficients {
  /** Functions of the parameters and the clock, evaluated for each stage. */
  readonly scalars: Expr[] = [];
  /** Functions of place and the parameters, evaluated when one of those changes. */
  readonly tables: Table[] = [];
  private readonly evaluateScalars: ReturnType<typeof evaluator>;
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
  }

  /** Code for a node that was computed ahead; an `input` for `emit`. */
  supply(
    node: Expr,
    scalar: (index: number) => string,
    table: (index: number, axis?: number) => string,
  ): string | undefined {
    if (node.kind === 'number') return undefined;
    if (isUniform(node)) return scalar(this.scalars.indexOf(node));
    const index = isStatic(node) ? this.tables.findIndex((t) => t.expression === node) : -1;
    return index < 0 ? undefined : table(index, this.tables[index].axis);
  }

  scalarsAt(time: number, parameters: ParameterValues): number[] {
    return this.evaluateScalars(lookUp({ parameters, time }));
  }

  /** Samples the tables that these parameters change; the first time, all of them. */
  refreshTables(
    parameters: ParameterValues,
    store: (index: number, values: Float64Array) => void,
  ): void {
    const before = this.sampledWith;
    const changed = (node: Expr): boolean =>
      node.kind === 'parameter' && before?.get(node.name) !== parameters.get(node.name);
    this.tables.forEach(({ expression, axis }, index) => {
      if (before && !nodesOf([expression]).some(changed)) return;
      const nodes = this.lines.map(({ nodes }, k) =>
        (axis ?? k) === k ? nodes : nodes.subarray(0, 1),
      );
      store(index, sample(expression, nodes, { parameters }, this.seed));
    });
    this.sampledWith = parameters;
  }
}
