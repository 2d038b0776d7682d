import { balanceRows, scaleInPlace } from '../linalg/matrix.js';
import { notAKnotSpline } from './b-spline.js';
import { type Basis, HIGHEST_ORDER } from './basis.js';
import { ruleCaution } from './cautions.js';
import { keepingLatest } from './kept.js';
import { spacing, unitNodes } from './nodes.js';
import { applyRule, type Rule } from './rules.js';
import { splineRows } from './spline-rows.js';

/** The interpolating spline of one degree that assumes nothing at its ends. */
export function notAKnot(name: string, degree: number, rule: Rule): Basis {
  const ownWeights = keepingLatest((nodes, order: number) => {
    const spline = notAKnotSpline(nodes, degree);
    return balanceRows(Array.from(nodes, (x) => spline.at(x, order)));
  });
  return {
    name,
    minimumPoints: degree + 1,
    highestOrder: HIGHEST_ORDER,
    defaultNodes: 'uniform',
    banded: true,
    fromPapers: false,
    objection: () => undefined,
    caution({ periodic, uniform }, order, steady) {
      const known = ruleCaution(rule, order);
      if (known || periodic) return known;
      const remedy = 'Use {name: quintic, rule: direct} on uniform nodes.';
      if (order > degree + 1) {
        return `Near an end, the basis ${name} is inconsistent for derivatives of order ${order}. ${remedy}`;
      }
      if (steady) return undefined;
      if (order === 1 && degree > 3 && uniform) {
        return `The basis ${name} has growing modes in pure advection between two ends. Use cubic.`;
      }
      if (order < 5 || (rule === 'direct' && uniform)) return undefined;
      return `Between two ends, the basis ${name} can have growing modes at order ${order}. ${remedy}`;
    },
    derivative(line, order) {
      const nodes = unitNodes(line);
      const weights = applyRule(
        rule,
        {
          nodes,
          // An even degree has no knot on a node, so its top derivative exists there too.
          smoothness: degree - (degree % 2),
          derivative: (k) => ownWeights(nodes, k),
        },
        order,
      );
      return balanceRows(scaleInPlace(weights, spacing(line) ** -order));
    },
    ...splineRows(degree),
  };
}
