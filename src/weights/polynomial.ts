import type { Basis } from './basis.js';
import { barycentricWeights, lagrangeValues } from './lagrange.js';
import { balanceRows, tabulate } from './matrix.js';
import { shuRule } from './rules.js';

/** One polynomial through all the nodes: Quan and Chang's weights, and Shu's recurrence. */
export const polynomial: Basis = {
  name: 'polynomial',
  minimumPoints: 3,
  highestOrder: 6,
  defaultNodes: 'chebyshev',
  banded: false,
  objection: ({ periodic }) => (periodic ? 'is not periodic; use fourier or cubic' : undefined),
  derivative({ nodes }, order) {
    const weights = barycentricWeights(nodes);
    const entry = (i: number, j: number): number => weights[j] / weights[i] / (nodes[i] - nodes[j]);
    const first = balanceRows(tabulate(nodes.length, entry));
    let result = first;
    for (let k = 2; k <= order; k++) result = shuRule(nodes, first, result, k);
    return result;
  },
  interpolation: ({ nodes }, x) => ({ start: 0, weights: lagrangeValues(nodes, x) }),
};
