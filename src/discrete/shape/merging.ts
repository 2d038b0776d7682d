/** Joins sparse rows that a rate only takes the sum of, as the parts of a Laplacian. Each pass costs an array. */
import { partial } from '../../language/derivative.js';
import {
  type Expr,
  isOnGrid,
  nodesOf,
  parameter,
  replace,
  ZERO,
} from '../../language/expression.js';
import { type NodeRows, packRows, RowSum, rowOf } from '../../linalg/node-rows.js';
import { isRowsPass, type RowsPass } from '../passes.js';
import { nodeRows } from '../stencils.js';

/** Of rows at the same nodes. */
function sumOf(parts: readonly NodeRows[], size: number): NodeRows {
  const sum = new RowSum(size);
  const rows = Array.from(parts[0].nodes, (node, k) => {
    for (const part of parts) sum.add(rowOf(part, k), 1);
    return sum.take(node);
  });
  return packRows(rows, 0);
}

const areAlike = ({ of, rows }: RowsPass, other: RowsPass): boolean =>
  of === other.of &&
  rows.sum === 0 &&
  other.rows.sum === 0 &&
  rows.nodes.length === other.rows.nodes.length &&
  rows.nodes.every((node, k) => node === other.rows.nodes[k]);

/** `size` is the number of nodes. */
export function withRowsMerged(rate: Expr, size: number): Expr {
  const passes = nodesOf([rate], isOnGrid).filter(
    (node): node is RowsPass => isOnGrid(node) && node.kind !== 'shift' && isRowsPass(node),
  );
  const standIns = new Map<Expr, Expr>(passes.map((pass, k) => [pass, parameter(`rows ${k}`)]));
  const held = replace(rate, (node) => standIns.get(node));
  const factors = passes.map((pass) =>
    partial(held, standIns.get(pass) as ReturnType<typeof parameter>),
  );
  const merged = new Map<Expr, Expr>();
  passes.forEach((pass, k) => {
    const group = passes.filter((other, j) => factors[j] === factors[k] && areAlike(pass, other));
    if (group.length < 2) return;
    const parts = group.map(({ rows }) => rows);
    merged.set(pass, pass === group[0] ? nodeRows(sumOf(parts, size), pass.of) : ZERO);
  });
  return replace(rate, (node) => merged.get(node));
}
