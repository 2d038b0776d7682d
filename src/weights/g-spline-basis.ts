import { InputError } from '../errors.js';
import { balanceRows, type Matrix } from '../linalg/matrix.js';
import { type Basis, HIGHEST_ORDER } from './basis.js';
import { growthCaution } from './cautions.js';
import { gSpline, gSplineObjection, valueData } from './g-spline.js';
import { oncePerLine } from './nodes.js';
import { applyRule, type Rule } from './rules.js';

/** With values for data, the G-spline of order m is the natural spline of degree 2m − 1. */
export function gSplineBasis(m: number, rule: Rule): Basis {
  if (!Number.isInteger(m) || m < 1) {
    throw new InputError('the order of a g-spline must be a whole number from 1 up');
  }
  const spline = oncePerLine(({ nodes }) => gSpline(nodes, m, valueData(nodes)));
  const smoothness = Math.max(1, 2 * m - 2);
  return {
    name: 'g-spline',
    minimumPoints: Math.max(m, 3),
    highestOrder: rule === 'direct' ? Math.min(HIGHEST_ORDER, smoothness) : HIGHEST_ORDER,
    defaultNodes: 'chebyshev',
    banded: false,
    fromPapers: false,
    objection: ({ periodic, nodes }) =>
      periodic
        ? 'is not periodic; use quintic or fourier'
        : gSplineObjection(nodes, m, valueData(nodes)),
    caution(line, order, steady) {
      if (order < m) return steady || m < 3 ? undefined : growthCaution('g-spline', line, order);
      return (
        `A g-spline of order ${m} is inconsistent at the ends for derivatives of order ${order}. ` +
        `Give it an order of at least ${order + 1}.`
      );
    },
    derivative(line, order) {
      const [{ nodes }, { at }] = [line, spline(line)];
      const derivative = (k: number): Matrix => balanceRows(Array.from(nodes, (x) => at(x, k)));
      return balanceRows(applyRule(rule, { nodes, smoothness, derivative }, order));
    },
    interpolation: (line, x) => ({ start: 0, weights: spline(line).at(x, 0) }),
    integration: (line, from = line.from, to = line.to) => spline(line).integral(from, to),
  };
}
