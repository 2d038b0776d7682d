/** Bases whose cardinal functions are products over all the nodes. */
import { brief } from '../errors.js';
import type { Line } from '../linalg/line-operator.js';
import { balanceRows, type Matrix, tabulate } from '../linalg/matrix.js';
import { type Basis, HIGHEST_ORDER } from './basis.js';
import { growthCaution } from './cautions.js';
import { gaussRule } from './jacobi.js';
import { barycentricWeights, cardinalValues, type Gap } from './lagrange.js';
import { oncePerLine } from './nodes.js';

interface Recipe {
  readonly name: string;
  /** What to do when the nodes do not suit the basis. */
  readonly remedy: string;
  readonly oddPoints?: boolean;
  gap(line: Line): Gap;
  /** The weights of any order, from those of the first. */
  higher(line: Line, first: Matrix, order: number): Matrix;
}

/** Passed by 17 uniform nodes. On Chebyshev nodes a polynomial stays below 7. */
const TOLERABLE_GROWTH = 500;

/** The Lebesgue constant, sampled between the nodes: how far interpolation magnifies errors. */
function errorGrowth(nodes: Float64Array, values: (x: number) => Float64Array): number {
  let largest = 1;
  for (let i = 1; i < nodes.length; i++) {
    const row = values((nodes[i - 1] + nodes[i]) / 2);
    const growth = row.reduce((total, value) => total + Math.abs(value), 0);
    largest = Math.max(largest, growth < 1e15 ? growth : 1e15);
  }
  return largest;
}

export function barycentricBasis({ name, remedy, gap, oddPoints, higher }: Recipe): Basis {
  const cardinals = oncePerLine((line) => cardinalValues(line.nodes, gap(line)));
  return {
    name,
    minimumPoints: 3,
    oddPoints,
    highestOrder: HIGHEST_ORDER,
    defaultNodes: 'chebyshev',
    banded: false,
    fromPapers: false,
    objection(line) {
      if (line.periodic) return 'is not periodic; use fourier or cubic';
      const n = line.nodes.length;
      if (oddPoints && n % 2 === 0) return `needs an odd number of points, not ${n}`;
      const inRange = barycentricWeights(line.nodes, gap(line)).every((w) => Math.abs(w) > 1e-100);
      return inRange ? undefined : 'overflows on so many of these nodes';
    },
    caution(line, order, steady) {
      const growth = errorGrowth(line.nodes, cardinals(line));
      if (growth > TOLERABLE_GROWTH) {
        return (
          `On these ${line.nodes.length} nodes the basis ${name} magnifies errors at least ` +
          `${brief(growth, 2)} times, and can be unstable. ${remedy}`
        );
      }
      return steady ? undefined : growthCaution(name, line, order);
    },
    derivative(line, order) {
      const [{ nodes }, distance] = [line, gap(line)];
      const weights = barycentricWeights(nodes, distance);
      const entry = (i: number, j: number): number =>
        weights[j] / weights[i] / distance(nodes[i] - nodes[j]);
      return balanceRows(higher(line, balanceRows(tabulate(nodes.length, entry)), order));
    },
    interpolation: (line, x) => ({ start: 0, weights: cardinals(line)(x) }),
    integration(line, from = line.from, to = line.to) {
      const values = cardinals(line);
      // Twice the points that a polynomial needs, which takes the harmonics to rounding too.
      const { points, weights } = gaussRule(line.nodes.length + 8);
      const total = new Float64Array(line.nodes.length);
      points.forEach((point, k) => {
        const row = values(from + (to - from) * point);
        for (let j = 0; j < row.length; j++) total[j] += (to - from) * weights[k] * row[j];
      });
      return total;
    },
  };
}
