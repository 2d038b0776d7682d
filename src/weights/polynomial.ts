import { barycentricBasis } from './barycentric.js';
import type { Basis } from './basis.js';
import { applyRule, type Rule } from './rules.js';

/** One polynomial through all the nodes: Quan and Chang's weights, and Shu's recurrence. */
export const polynomial = (rule: Rule): Basis =>
  barycentricBasis({
    name: 'polynomial',
    gap: () => (difference) => difference,
    remedy: 'Use chebyshev nodes, or a spline.',
    higher: ({ nodes }, first, order) =>
      applyRule(rule, { nodes, smoothness: 1, derivative: () => first }, order),
  });
