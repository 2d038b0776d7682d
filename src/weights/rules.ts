import { balanceRows, type Matrix, tabulate } from './matrix.js';

/** Shu's recurrence: the weights of `order` from those of the first and of the previous order. */
export function shuRule(
  nodes: Float64Array,
  first: Matrix,
  previous: Matrix,
  order: number,
): Matrix {
  const entry = (i: number, j: number): number =>
    i === j ? 0 : order * (first[i][j] * previous[i][i] - previous[i][j] / (nodes[i] - nodes[j]));
  return balanceRows(tabulate(nodes.length, entry));
}
