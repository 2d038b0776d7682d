import type { Line } from '../linalg/line-operator.js';
import { balanceRows, type Matrix, tabulate } from '../linalg/matrix.js';
import { barycentricBasis } from './barycentric.js';
import type { Basis } from './basis.js';
import { applyRule } from './rules.js';

function secondDerivative({ nodes, from, to }: Line, first: Matrix): Matrix {
  const wave = Math.PI / (to - from);
  const entry = (i: number, j: number): number =>
    first[i][j] * (2 * first[i][i] - wave / Math.tan((wave * (nodes[i] - nodes[j])) / 2));
  return balanceRows(tabulate(nodes.length, entry));
}

/** Shu and Xue's weights: exact for 1, sin kπs and cos kπs, where s runs from 0 to 1. */
export const harmonic: Basis = barycentricBasis({
  name: 'harmonic',
  gap({ from, to }) {
    const half = Math.PI / (2 * (to - from));
    return (difference) => Math.sin(half * difference) / half;
  },
  remedy: 'Use fewer points, or polynomial on chebyshev nodes.',
  oddPoints: true,
  higher(line, first, order) {
    const derivative = (k: number): Matrix => (k === 1 ? first : secondDerivative(line, first));
    return applyRule('direct', { nodes: line.nodes, smoothness: 2, derivative }, order);
  },
});
