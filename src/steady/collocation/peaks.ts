/** Finds data with a peak between the nodes, which two grids can both miss and so agree on. */
import { evaluator, lookUp } from '../../language/evaluate.js';
import { type Expr, nodesOf, Uses } from '../../language/expression.js';
import { volume } from '../model.js';
import type { CollocationProblem } from './problem.js';

/** Uniform samples along each axis, by the number of axes. */
const SAMPLES = [2000, 120, 24];
/** A smooth function's range grows by far less than this between the nodes of a usable grid. */
const HIDDEN = 1.5;

const isData = (node: Expr): boolean => !(node.uses & (Uses.field | Uses.random));

export function missesPeak({
  equations,
  spans,
  parameters,
  eigenvalue,
}: CollocationProblem): boolean {
  const roots = equations.map(({ residual }) => residual);
  const data = nodesOf(roots, isData).filter((node) => isData(node) && node.uses & Uses.space);
  if (data.length === 0) return false;
  const run = evaluator(data);
  const values = new Map(parameters);
  if (eigenvalue) values.set(eigenvalue, 1);
  const boundsOn = (grid: readonly Float64Array[]): number[][] => {
    const bounds = data.map(() => [Infinity, -Infinity]);
    const extents = grid.map(({ length }) => length);
    const strides = extents.map((_, axis) => volume(extents.slice(0, axis)));
    for (let node = 0; node < volume(extents); node++) {
      const at = grid.map((line, axis) => line[Math.floor(node / strides[axis]) % line.length]);
      run(lookUp({ parameters: values, at })).forEach((value, k) => {
        if (value < bounds[k][0]) bounds[k][0] = value;
        if (value > bounds[k][1]) bounds[k][1] = value;
      });
    }
    return bounds;
  };
  const count = SAMPLES[spans.length - 1];
  const seen = boundsOn(spans.map(({ nodes }) => nodes));
  const between = spans.map(({ from, to }) =>
    Float64Array.from({ length: count }, (_, i) => from + ((to - from) * (i + 0.5)) / count),
  );
  return boundsOn(between).some(([low, high], k) => {
    // Terms that cancel leave only rounding, whose range means nothing.
    const noise = 1e-13 + 1e-9 * Math.max(Math.abs(low), Math.abs(high));
    return high - low > HIDDEN * (seen[k][1] - seen[k][0]) + noise;
  });
}
