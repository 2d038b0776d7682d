/** Sets of nodes, and values at the nodes, as lists and as tables for a kernel. */
import { type Expr, Uses } from '../../language/expression.js';
import { gridTable } from '../stencils.js';

/** It is worked out when it is first read, if it is given as a function. */
export const tableOf = (values: ArrayLike<number> | (() => ArrayLike<number>)): Expr =>
  gridTable(() => Float64Array.from(typeof values === 'function' ? values() : values), Uses.space);

export function nodesWhere(
  marks: Uint8Array,
  holds: (node: number) => boolean = () => true,
): number[] {
  const nodes: number[] = [];
  for (let node = 0; node < marks.length; node++) if (marks[node] && holds(node)) nodes.push(node);
  return nodes;
}
