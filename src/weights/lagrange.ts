import type { Row } from './basis.js';
import { type Line, spacing } from './nodes.js';

/**
 * Barycentric weights 1/Π(x_i − x_k), up to a common factor. The running product is rescaled by
 * powers of two, since it leaves the range of float64 beyond about a thousand nodes.
 */
export function barycentricWeights(nodes: Float64Array): Float64Array {
  const scale = 4 / (nodes[nodes.length - 1] - nodes[0]);
  return nodes.map((x, i) => {
    let [product, exponent] = [1, 0];
    for (let k = 0; k < nodes.length; k++) {
      if (k !== i) product *= scale * (x - nodes[k]);
      const shift = Math.abs(product) > 2 ** 256 ? 256 : Math.abs(product) < 2 ** -256 ? -256 : 0;
      if (shift !== 0) [product, exponent] = [product * 2 ** -shift, exponent + shift];
    }
    return 2 ** -exponent / product;
  });
}

/** The value at x of each Lagrange polynomial. */
export function lagrangeValues(nodes: Float64Array, x: number): Float64Array {
  if (nodes.includes(x)) return nodes.map((node) => (node === x ? 1 : 0));
  const terms = barycentricWeights(nodes).map((weight, i) => weight / (x - nodes[i]));
  const total = terms.reduce((a, b) => a + b);
  return terms.map((term) => term / total);
}

/** Interpolation through the `count` nodes nearest x. */
export function localInterpolation(line: Line, x: number, count: number): Row {
  const { nodes, from, periodic } = line;
  const first = nodes.findLastIndex((node) => node <= x) + 1 - Math.floor(count / 2);
  if (periodic) {
    const near = Float64Array.from({ length: count }, (_, k) => from + (first + k) * spacing(line));
    return { start: first, weights: lagrangeValues(near, x) };
  }
  const start = Math.max(0, Math.min(first, nodes.length - count));
  return { start, weights: lagrangeValues(nodes.subarray(start, start + count), x) };
}
