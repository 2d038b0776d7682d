/** Builds expressions that read a grid: tables along a line, arrays, and their neighbours. */
import type { ParameterValues } from '../language/evaluate.js';
import {
  type Applied,
  data,
  type Ends,
  type Expr,
  type GridValues,
  isStatic,
  isUniform,
  NO_ORDERS,
  nodesOf,
  onGrid,
  raise,
  replace,
  Uses,
  ZERO,
} from '../language/expression.js';
import type { Line, LineOperator } from '../linalg/line-operator.js';
import { TensorGrid } from './grid.js';
import { regroup } from './regroup.js';

/** A table with one value for each node of an axis. `of` holds the parameters that it follows. */
export function lineTable(
  axis: number,
  given: Float64Array | ((parameters: ParameterValues) => Float64Array),
  of?: Expr,
): Expr {
  const values = (lines: readonly Line[], parameters: ParameterValues): Float64Array => {
    const [own, mesh] = [
      given instanceof Float64Array ? given : given(parameters),
      new TensorGrid(lines),
    ];
    return new Float64Array(mesh.size).map((_, point) => own[mesh.index(point, axis)]);
  };
  return gridTable(values, 1 << axis, of);
}

/** A table that the host works out for each set of parameters. It has no value between the nodes. */
export const gridTable = (values: GridValues['values'], axes: number, of?: Expr): Expr =>
  data({ values, at: () => NaN, slope: () => ZERO }, axes, of);

/** 1 at the nodes of an axis that `holds` picks, and 0 at the others. */
export const indicator = ({ nodes }: Line, axis: number, holds: (node: number) => boolean): Expr =>
  lineTable(
    axis,
    nodes.map((_, node) => Number(holds(node))),
  );

export const variesAlong = (node: Expr, axis: number): boolean =>
  (node.uses & ((1 << axis) | Uses.field | Uses.random)) !== 0;

export const stored = (of: Expr, ends?: Ends): Expr => {
  const isLeaf = isUniform(of) || of.kind !== 'apply';
  return of === ZERO || (isLeaf && !ends)
    ? of
    : onGrid({ kind: 'stored', of: regroup([of])[0], ends });
};

export const lineProduct = (
  operator: LineOperator,
  of: Expr,
  axis: number,
  slopes: readonly (Expr | undefined)[] = [],
): Expr => onGrid({ kind: 'product', of: stored(of), axis, operator, slopes });

/** With more operations than this, reading an array costs less than repeating them at each neighbour. */
const MOST_REPEATED = 8;

/** The same expression, made fit to be read at several nodes: what is costly is computed once. */
export function reusable(expression: Expr): Expr {
  const tabulated = replace(expression, (node) => (isStatic(node) ? stored(node) : undefined));
  const nodes = nodesOf([tabulated], isUniform).filter((node) => !isUniform(node));
  const operations = nodes.filter((node) => node.kind === 'apply');
  const isCheap = (node: Applied): boolean =>
    ['add', 'subtract', 'multiply', 'negate', 'max', 'min', 'abs'].includes(node.operation) ||
    (node.operation === 'divide' && isUniform(node.operands[1])) ||
    (node.operation === 'power' &&
      node.operands[1].kind === 'number' &&
      Number.isInteger(node.operands[1].value));
  const isRepeatable =
    operations.length <= MOST_REPEATED &&
    operations.every(isCheap) &&
    nodes.every(({ kind }) => kind !== 'shift');
  return isRepeatable ? tabulated : stored(tabulated);
}

/** An expression as it is so many nodes further along an axis. */
export const shifted = (expression: Expr, axis: number, count: number): Expr =>
  replace(expression, (node) => {
    if (count === 0 || !variesAlong(node, axis)) return node;
    if (node.kind === 'apply') return undefined;
    const [of, before] = node.kind === 'shift' ? [node.of, node.offset] : [node, NO_ORDERS];
    const offset = raise(before, axis, count);
    return offset.some(Boolean) ? onGrid({ kind: 'shift', of, offset }) : of;
  });
