/** Expressions at every node of a grid, on the host and in float64. */
import { emit } from '../language/emit.js';
import { type Environment, evaluator, lookUp } from '../language/evaluate.js';
import { type Expr, type GridExpr, isOnGrid, isUniform } from '../language/expression.js';
import { compile, JAVASCRIPT } from '../language/javascript.js';
import { type Line, rowAt } from '../linalg/line-operator.js';
import { applyRows } from '../linalg/node-rows.js';
import { uniformRandom } from '../linalg/random.js';
import { TYPICAL_VALUE } from '../model/faces.js';
import { TensorGrid, wrap } from './grid.js';
import { peakOf } from './peak.js';

type Loop = (
  out: readonly Float64Array[],
  nodes: readonly Float64Array[],
  scalars: readonly number[],
  arrays: readonly Float64Array[],
  random: typeof uniformRandom,
  seed: number,
) => void;

interface Compiled {
  readonly loop: Loop;
  readonly scalars: ReturnType<typeof evaluator>;
  /** The leaves that it reads from arrays. */
  readonly arrays: readonly Expr[];
}

const compiled = new WeakMap<object, Compiled>();

function compileLoop(expressions: readonly Expr[]): Compiled {
  const [scalars, arrays]: Expr[][] = [[], []];
  const slot = (list: Expr[], node: Expr): number =>
    list.includes(node) ? list.indexOf(node) : list.push(node) - 1;
  const { statements, results } = emit(expressions, JAVASCRIPT, (node) => {
    if (node.kind === 'number') return undefined;
    if (isUniform(node)) return `scalars[${slot(scalars, node)}]`;
    if (node.kind === 'coordinate') return `x${node.axis}[i${node.axis}]`;
    if (node.kind === 'random') return `random(seed, ${node.stream}, index)`;
    return node.kind === 'apply' ? undefined : `arrays[${slot(arrays, node)}][index]`;
  });
  const loop = compile<Loop>(
    `[${results.map((_, k) => `out${k}`)}], [x0, x1, x2], scalars, arrays, random, seed`,
    `let index = 0;
    for (let i2 = 0; i2 < x2.length; i2++) for (let i1 = 0; i1 < x1.length; i1++) {
      for (let i0 = 0; i0 < x0.length; i0++, index++) {
        ${statements}
        ${results.map((result, k) => `out${k}[index] = ${result};`).join('\n')}
      }
    }`,
  );
  return { loop, scalars: evaluator(scalars), arrays };
}

/** Samples expressions on one grid, and keeps the arrays that they read. */
export class Sampler {
  readonly mesh: TensorGrid;
  private readonly known = new Map<Expr, Float64Array>();

  /** `supply` gives a field's values, or an expression that stands for it, and may do so for any leaf. */
  constructor(
    readonly lines: readonly Line[],
    private readonly environment: Environment,
    private readonly seed: number,
    readonly supply: (leaf: Expr) => Float64Array | Expr | undefined = () => undefined,
  ) {
    this.mesh = new TensorGrid(lines);
  }

  /** The array is shared, so it must not be changed. */
  values(expression: Expr): Float64Array {
    if (!this.known.has(expression)) this.known.set(expression, this.compute(expression));
    return this.known.get(expression)!;
  }

  private compute(node: Expr): Float64Array {
    const { mesh, lines, environment } = this;
    const supplied = node.kind === 'apply' ? undefined : this.supply(node);
    if (supplied) return supplied instanceof Float64Array ? supplied : this.values(supplied);
    if (node.kind === 'field') throw new Error(`No values were supplied for ${node.name}`);
    if (node.kind === 'data') return node.grid.values(lines, environment.parameters);
    if (isOnGrid(node)) return this.applied(node);
    // Only preconditioners sample a model's own terms, and they need no more than a size.
    if (node.kind === 'integral') return new Float64Array(mesh.size).fill(TYPICAL_VALUE);
    if (node.kind === 'noise') return new Float64Array(mesh.size);
    if (node.kind === 'number') return new Float64Array(mesh.size).fill(node.value);
    return this.together([node], node)[0];
  }

  /** Several expressions in one loop, which computes what they share once. The loop is kept for as long as `key` is. */
  together(expressions: readonly Expr[], key: object): Float64Array[] {
    const { mesh, lines, environment } = this;
    const out = expressions.map(() => new Float64Array(mesh.size));
    if (!compiled.has(key)) compiled.set(key, compileLoop(expressions));
    const { loop, scalars, arrays } = compiled.get(key)!;
    const nodes = [0, 1, 2].map((axis) => lines[axis]?.nodes ?? new Float64Array(1));
    loop(
      out,
      nodes,
      scalars(lookUp(environment)),
      arrays.map((leaf) => this.values(leaf)),
      uniformRandom,
      this.seed,
    );
    return out;
  }

  private applied(node: GridExpr): Float64Array {
    const { mesh } = this;
    const source = this.values(node.of);
    if (node.kind === 'shift') {
      const moved = new Float64Array(source.length);
      for (let point = 0; point < moved.length; point++)
        moved[point] = source[mesh.shifted(point, node.offset)];
      return moved;
    }
    if (node.kind === 'total')
      return new Float64Array(source.length).fill(
        node.isPeak ? peakOf(mesh, source) : source.reduce((a, b) => a + b),
      );
    if (node.kind === 'rows') return applyRows(node.rows, source, new Float64Array(source.length));
    if (node.kind === 'stored') {
      const { ends } = node;
      return ends
        ? source.map((value, point) => (mesh.isNearEnd(point, ends) ? value : 0))
        : source;
    }
    const { axis, operator } = node;
    const slopes = node.slopes.map((slope) => slope && this.values(slope));
    const [count, stride] = [mesh.extents[axis], mesh.strides[axis]];
    const rows = Array.from({ length: count }, (_, index) => rowAt(operator, index));
    return source.map((own, point) => {
      const index = mesh.index(point, axis);
      const [{ start, weights, sum, slopes: factors }, first] = [
        rows[index],
        point - index * stride,
      ];
      // Differences keep a large level from taking the derivative's digits.
      let total = sum * own;
      for (
        let k = 0, at = wrap(start, count);
        k < weights.length;
        k++, at = at + 1 === count ? 0 : at + 1
      ) {
        total += weights[k] * (source[first + at * stride] - own);
      }
      for (let side = 0; side < slopes.length; side++) {
        if (slopes[side]) total += factors[side] * slopes[side]![mesh.onFace(point, axis, side)];
      }
      return total;
    });
  }
}

/** A field-free expression on the tensor product of the lines. */
export const sample = (
  expression: Expr,
  lines: readonly Line[],
  environment: Environment,
  seed: number,
): Float64Array => new Sampler(lines, environment, seed).values(expression);
