/** Finds data with a peak that is narrower than the grid, which two grids can both miss and so agree on. */
import type { Environment } from '../language/evaluate.js';
import { type Expr, isApplied, nodesOf, Uses } from '../language/expression.js';
import type { Line } from '../linalg/line-operator.js';
import { sample } from './sample.js';

/** Uniform samples along each axis, by the number of axes. */
const SAMPLES = [16384, 384, 56];
/** A smooth function's range grows by far less than this between the nodes of a usable grid. */
const HIDDEN = 1.5;
/** Nor does it shrink by this much from the nodes to the middles of the cells. */
const LONE = 4;

const isFormula = (node: Expr): boolean => !(node.uses & (Uses.field | Uses.random));

/** The parts of some expressions that vary with place and are known everywhere. */
const formulasIn = (roots: readonly Expr[]): Expr[] =>
  nodesOf(roots, isFormula).filter(
    (node) =>
      node.kind === 'apply' &&
      isFormula(node) &&
      node.uses & Uses.space &&
      nodesOf([node]).every((part) => !('of' in part) && !isApplied(part, 'delta', 'derivative')),
  );

/** Where such a peak stands, if there is one: between the nodes, or else on a single one. */
export function narrowPeak(
  roots: readonly Expr[],
  spans: readonly Line[],
  environment: Environment,
): 'between' | 'on' | undefined {
  const count = SAMPLES[spans.length - 1];
  if (spans.reduce((points, { nodes }) => (points * nodes.length) / count, 1) > 1) return undefined;
  const grids = [
    spans.map(({ nodes }) => nodes),
    spans.map(({ nodes }) => nodes.subarray(1).map((x, k) => (x + nodes[k]) / 2)),
    spans.map(({ from, to }) =>
      Float64Array.from({ length: count }, (_, k) => from + ((to - from) * (k + 0.5)) / count),
    ),
  ];
  let found: 'on' | undefined;
  for (const formula of formulasIn(roots)) {
    const [atNodes, atMiddles, between] = grids.map((grid) => {
      let [low, high] = [Infinity, -Infinity];
      for (const value of sample(
        formula,
        spans.map((span, axis) => ({ ...span, nodes: grid[axis] })),
        environment,
        0,
      )) {
        if (value < low) low = value;
        if (value > high) high = value;
      }
      // Terms that cancel leave only rounding, whose range means nothing.
      return { range: high - low, noise: 1e-13 + 1e-9 * Math.max(Math.abs(low), Math.abs(high)) };
    });
    if (between.range > HIDDEN * atNodes.range + between.noise) return 'between';
    if (atNodes.range > LONE * atMiddles.range + atNodes.noise) found = 'on';
  }
  return found;
}
