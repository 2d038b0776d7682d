/** Evaluates a plan's rows, and their exact Jacobian, from the expression trees. */
import { uniformRandom } from '../../../linalg/random.js';
import { brief } from '../../../errors.js';
import { partial } from '../../../language/derivative.js';
import { evaluator } from '../../../language/evaluate.js';
import { type Expr, type FieldExpr, fieldsOf, type Leaf } from '../../../language/expression.js';
import type { Statement } from '../../../model/scope.js';
import type { System } from '../newton.js';
import { alongAxes, type Rows, trimmed } from '../../../linalg/rows.js';
import type { Mesh } from './mesh.js';
import type { Part } from './plan.js';
import type { CollocationProblem } from './problem.js';

interface Compiled {
  readonly terms: readonly FieldExpr[];
  readonly value: ReturnType<typeof evaluator>;
  /** The derivative by each term. */
  readonly slopes: ReturnType<typeof evaluator>;
}

const compiled = new WeakMap<Expr, Compiled>();

function compile({ residual, entry }: Statement): Compiled {
  let known = compiled.get(residual);
  if (!known) {
    const terms = fieldsOf(residual);
    const slopes = entry.blame(() => terms.map((term) => partial(residual, term)));
    known = { terms, value: evaluator([residual]), slopes: evaluator(slopes) };
    compiled.set(residual, known);
  }
  return known;
}

type LeafValues = (node: number) => (leaf: Leaf) => number;

/** The unknowns are the fields' nodal values, one field after another. */
export class Collocation implements System {
  constructor(
    readonly problem: CollocationProblem,
    readonly mesh: Mesh,
    readonly rows: readonly (readonly Part[])[],
  ) {}

  get size(): number {
    return this.problem.fields.length * this.mesh.size;
  }

  private offset({ name }: FieldExpr): number {
    return this.problem.fields.indexOf(name) * this.mesh.size;
  }

  private weights({ space }: FieldExpr): Rows[] {
    return this.mesh.spans.map((span, axis) => span.derivative(space[axis]));
  }

  private leaves(unknowns: Float64Array): LeafValues {
    const { mesh, problem } = this;
    const derivatives = new Map<FieldExpr, Float64Array>();
    const derivative = (term: FieldExpr): Float64Array => {
      if (!derivatives.has(term)) {
        const values = unknowns.subarray(this.offset(term), this.offset(term) + mesh.size);
        derivatives.set(term, alongAxes(this.weights(term), values, mesh.extents));
      }
      return derivatives.get(term)!;
    };
    return (node) => (leaf) => {
      switch (leaf.kind) {
        case 'field':
          return derivative(leaf)[node];
        case 'coordinate':
          return mesh.spans[leaf.axis].position(mesh.index(node, leaf.axis));
        case 'parameter':
          return problem.tables.get(leaf.name)?.[node] ?? problem.parameters.get(leaf.name) ?? 0;
        case 'data':
          return leaf.grid.at(mesh.spans.map((span, k) => span.position(mesh.index(node, k))));
        case 'random':
          return uniformRandom(problem.seed, leaf.stream, node);
        default:
          return NaN;
      }
    };
  }

  private notFinite({ entry }: Statement, node: number): never {
    const { mesh } = this;
    const at = mesh.spans.map(
      ({ name, nodes }, k) => `${name} = ${brief(nodes[mesh.index(node, k)])}`,
    );
    return entry.fail(`this is not a finite number at ${at.join(', ')}`);
  }

  /** An expression at every node, where it must be finite. */
  sample(statement: Statement, unknowns: Float64Array): Float64Array {
    const [leaves, { value }] = [this.leaves(unknowns), compile(statement)];
    return Float64Array.from({ length: this.mesh.size }, (_, node) => {
      const [result] = value(leaves(node));
      return Number.isFinite(result) ? result : this.notFinite(statement, node);
    });
  }

  /** Blames the first statement whose value or slopes are not finite. */
  requireFinite(unknowns: Float64Array): void {
    const leaves = this.leaves(unknowns);
    for (const { statement, node } of this.rows.flat()) {
      const { value, slopes } = compile(statement);
      const results = [...value(leaves(node)), ...slopes(leaves(node))];
      if (!results.every(Number.isFinite)) this.notFinite(statement, node);
    }
  }

  residual(unknowns: Float64Array): Float64Array {
    const leaves = this.leaves(unknowns);
    return Float64Array.from(this.rows, (parts) =>
      parts.reduce(
        (total, { weight, statement, node }) =>
          total + weight * compile(statement).value(leaves(node))[0],
        0,
      ),
    );
  }

  /** Adds the tensor product of the weights at a node, from `axis` down, to a row. */
  private addWeights(
    row: Float64Array,
    matrices: readonly Rows[],
    node: number,
    axis: number,
    factor: number,
    offset: number,
  ): void {
    const { start, weights } = matrices[axis][this.mesh.index(node, axis)];
    const stride = this.mesh.strides[axis];
    for (let k = 0; k < weights.length; k++) {
      const column = offset + (start + k) * stride;
      if (axis === 0) row[column] += factor * weights[k];
      else this.addWeights(row, matrices, node, axis - 1, factor * weights[k], column);
    }
  }

  jacobian(unknowns: Float64Array): Rows {
    const leaves = this.leaves(unknowns);
    const row = new Float64Array(this.size);
    const lastAxis = this.mesh.spans.length - 1;
    return this.rows.map((parts) => {
      row.fill(0);
      for (const { weight, statement, node } of parts) {
        const { terms, slopes } = compile(statement);
        slopes(leaves(node)).forEach((slope, k) => {
          if (slope === 0) return;
          this.addWeights(
            row,
            this.weights(terms[k]),
            node,
            lastAxis,
            weight * slope,
            this.offset(terms[k]),
          );
        });
      }
      return trimmed(row);
    });
  }

  /** The system of the same rows with each statement changed. */
  map(change: (residual: Expr) => Expr): Collocation {
    const changed = new Map<Statement, Statement>();
    const rows = this.rows.map((parts) =>
      parts.map((part) => {
        const { residual, entry } = part.statement;
        if (!changed.has(part.statement)) {
          changed.set(part.statement, { residual: entry.blame(() => change(residual)), entry });
        }
        return { ...part, statement: changed.get(part.statement)! };
      }),
    );
    return new Collocation(this.problem, this.mesh, rows);
  }

  get statements(): Statement[] {
    return [...new Set(this.rows.flat().map(({ statement }) => statement))];
  }
}
