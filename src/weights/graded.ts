/** Nodes whose spacing changes smoothly, and the local weights that go with them. */
import { tabulate } from '../linalg/matrix.js';
import type { Basis } from './basis.js';
import { localInterpolation } from './lagrange.js';
import { countingNodes, listedLine } from './nodes.js';
import { polynomial } from './polynomial.js';

/** Nodes by the same map from their numbers to their places, but so many of them. */
export function resampledNodes(nodes: Float64Array, count: number): Float64Array {
  const last = nodes.length - 1;
  const numbers = listedLine(0, last, countingNodes(nodes.length));
  const through = (width: number): Float64Array =>
    countingNodes(count).map((k) => {
      const { start, weights } = localInterpolation(
        numbers,
        (k * last) / (count - 1),
        Math.min(width, last + 1),
      );
      const nearest = nodes[Math.round((k * last) / (count - 1))];
      return weights.reduce((x, weight, j) => x + weight * (nodes[start + j] - nearest), nearest);
    });
  const smooth = through(6);
  return smooth.every((x, k) => k === 0 || x > smooth[k - 1]) ? smooth : through(2);
}

/**
 * `spline` on graded nodes, where the equations are differenced in cells. What is left for the basis,
 * such as outputs and conditions, takes the polynomial through the nearest nodes, so rows stay short.
 */
export const gradedBasis = (spline: Basis): Basis => ({
  ...spline,
  clampedDerivative: undefined,
  caution: () => undefined,
  interpolation: (line, x) => localInterpolation(line, x, Math.min(6, line.nodes.length)),
  derivative({ nodes }, order) {
    const count = Math.min(order + 4, nodes.length) | Number(order + 4 < nodes.length);
    const starts = nodes.map((_, i) =>
      Math.max(0, Math.min(i - (count >> 1), nodes.length - count)),
    );
    const rows = Array.from(starts, (start, i) => {
      const near = nodes.subarray(start, start + count);
      const line = {
        nodes: near,
        from: near[0],
        to: near[count - 1],
        periodic: false,
        uniform: false,
      };
      return polynomial('shu').derivative(line, order)[i - start];
    });
    return tabulate(nodes.length, (i, j) =>
      j >= starts[i] && j < starts[i] + count ? rows[i][j - starts[i]] : 0,
    );
  },
});
