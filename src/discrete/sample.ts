/** Field-free expressions at every node, in float64. */
import { emit } from '../language/emit.js';
import { type Environment, evaluate } from '../language/evaluate.js';
import { type Expr, nodesOf, Uses } from '../language/expression.js';
import { compile, JAVASCRIPT } from '../language/javascript.js';
import { uniformRandom } from '../linalg/random.js';

type Sampler = (
  out: Float64Array,
  nodes: readonly Float64Array[],
  scalars: Float64Array,
  arrays: readonly Float64Array[],
  random: typeof uniformRandom,
  seed: number,
) => void;

/** `nodes` has the coordinates along each axis; the result has their tensor product. */
export function sample(
  expression: Expr,
  nodes: readonly Float64Array[],
  environment: Environment,
  seed: number,
): Float64Array {
  const scalars: Expr[] = [];
  const arrays = nodesOf([expression]).filter((node) => node.kind === 'data');
  const { statements, results } = emit([expression], JAVASCRIPT, (node) => {
    if (node.kind === 'coordinate') return `x${node.axis}[i${node.axis}]`;
    if (node.kind === 'data') return `arrays[${arrays.indexOf(node)}][index]`;
    if (node.kind === 'random') return `random(seed, ${node.stream}, index)`;
    if (node.kind === 'number' || node.uses & (Uses.space | Uses.random)) return undefined;
    if (!scalars.includes(node)) scalars.push(node);
    return `scalars[${scalars.indexOf(node)}]`;
  });
  const run = compile<Sampler>(
    'out, [x0, x1, x2], scalars, arrays, random, seed',
    `let index = 0;
    for (let i2 = 0; i2 < x2.length; i2++) for (let i1 = 0; i1 < x1.length; i1++) {
      for (let i0 = 0; i0 < x0.length; i0++, index++) {
        ${statements}
        out[index] = ${results[0]};
      }
    }`,
  );
  const lines = [0, 1, 2].map((axis) => nodes[axis] ?? new Float64Array(1));
  const out = new Float64Array(lines.reduce((count, line) => count * line.length, 1));
  run(
    out,
    lines,
    Float64Array.from(scalars, (node) => evaluate(node, environment)),
    arrays.map(({ grid }) => grid.values()),
    uniformRandom,
    seed,
  );
  return out;
}
