/** Warnings that several bases share. The tests measure the spectra behind them. */
import type { Line } from '../linalg/line-operator.js';
import type { Rule } from './rules.js';

/** What is known against a rule on a spline. */
export function ruleCaution(rule: Rule, order: number): string | undefined {
  if (rule === 'shu' && order > 2) {
    return (
      "Shu's rule is exact for polynomials only. On a spline it loses accuracy beyond the second " +
      'derivative. Leave out "rule".'
    );
  }
  if (rule !== 'square' || order < 2) return undefined;
  return (
    'The rule "square" barely damps a sawtooth on the grid, and can be unstable from the third ' +
    'derivative on. Leave out "rule".'
  );
}

/** Where a basis of high degree, held by conditions at its two ends, grows in time. */
export function growthCaution(name: string, line: Line, order: number): string | undefined {
  if (order === 1 && line.uniform && line.nodes.length > 6) {
    return `On uniform nodes the basis ${name} has growing modes in pure advection. Use chebyshev nodes, or cubic.`;
  }
  if (line.uniform || (order !== 3 && order < 5)) return undefined;
  return (
    `On nodes that crowd at the ends, the basis ${name} can have growing modes at order ${order}. ` +
    `Use ${order === 3 ? 'quintic' : '{name: quintic, rule: direct}'} on uniform nodes.`
  );
}
