/** The inverse of a block of constraints on a shape, by a sparse LU of its Jacobian on the host. */
import type { Algebra, GridArray } from '../../backend/algebra.js';
import type { OperatingPoint } from '../../discrete/closed-line.js';
import { linearise } from '../../discrete/linearisation.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import { RowBuilder, type SparseRow } from '../../linalg/sparse.js';
import type { Vector } from '../linear/vectors.js';
import type { BlockInverse } from './block-inverse.js';
import { factorFloating, type FloatingSolver } from './floating-lu.js';

/** A row whose weights cancel to this share of their size does not see a constant. */
const CANCELLED = 1e-13;

export class FactoredInverse implements BlockInverse {
  readonly mayBeExact = true;
  /** The nodes that have a value. Unknown k × states + i is the block's state i at node k of them. */
  private readonly nodes: readonly number[];
  private factors?: FloatingSolver;
  private free: number[][] = [];
  private reciprocals?: GridArray[];

  /** The rates of `system` are the residuals of these states. */
  constructor(
    private readonly algebra: Algebra,
    private readonly system: DiscreteSystem,
    private readonly states: readonly number[],
  ) {
    const { partOf } = system.region!;
    this.nodes = [...partOf.keys()].filter((node) => partOf[node] > 0);
  }

  get isCostly(): boolean {
    return Boolean(this.factors);
  }

  freeParts(index: number): readonly number[] {
    return this.free[index];
  }

  private rowsAt({ environment, values }: OperatingPoint): SparseRow[] {
    const { system, states, nodes } = this;
    const [count, size] = [system.states.length, system.region!.cut.lattice.size];
    const slots = new Int32Array(size * count).fill(-1);
    nodes.forEach((node, k) =>
      states.forEach((state, i) => (slots[node * count + state] = k * states.length + i)),
    );
    const entries = Array.from({ length: nodes.length * states.length }, (): number[] => []);
    const at = values ?? system.states.map(() => new Float64Array(size));
    linearise(system, at, environment).forEach((row, column, value) => {
      if (slots[row] >= 0 && slots[column] >= 0) entries[slots[row]].push(slots[column], value);
    });
    const builder = new RowBuilder(entries.length);
    return entries.map((own) => {
      for (let k = 0; k < own.length; k += 2) builder.add(own[k], own[k + 1]);
      return builder.take();
    });
  }

  /** For each state, the parts in which no row sees its level. */
  private findFree(rows: readonly SparseRow[]): number[][] {
    const [{ states, nodes }, { partOf, cut }] = [this, this.system.region!];
    return states.map((_, index) => {
      const free = new Set(Array.from({ length: cut.partCount }, (_, k) => k + 1));
      rows.forEach(({ columns, weights }, row) => {
        let [total, size] = [0, 0];
        for (let k = 0; k < weights.length; k++) {
          if (columns![k] % states.length !== index) continue;
          total += weights[k];
          size += Math.abs(weights[k]);
        }
        if (Math.abs(total) > CANCELLED * size)
          free.delete(partOf[nodes[Math.floor(row / states.length)]]);
      });
      return [...free];
    });
  }

  /** Visits the unknowns that follow their equations. */
  private eachEvolved(visit: (unknown: number, index: number, node: number) => void): void {
    const { states, nodes, system } = this;
    states.forEach((state, index) => {
      const marks = system.region!.marksOf(state);
      for (let k = 0; k < nodes.length; k++)
        if (marks[nodes[k]]) visit(k * states.length + index, index, nodes[k]);
    });
  }

  private emptyArrays(): Float64Array[] {
    return this.states.map(() => new Float64Array(this.system.region!.cut.lattice.size));
  }

  prepare(point: OperatingPoint): void {
    const { system, states, nodes, algebra } = this;
    const [rows, reciprocals] = [this.rowsAt(point), this.emptyArrays()];
    let isDiagonal = true;
    this.eachEvolved((unknown, index, node) => {
      const { columns, weights } = rows[unknown];
      isDiagonal &&= columns!.every((column) => column === unknown);
      reciprocals[index][node] = 1 / (weights[0] ?? 1);
    });
    // A field that its equation gives node by node needs no factors, and stays on the device.
    if (isDiagonal) {
      this.reciprocals ??= states.map(() => algebra.create());
      this.reciprocals.forEach((array, index) => algebra.write(array, reciprocals[index]));
      [this.factors, this.free] = [undefined, states.map(() => [])];
      return;
    }
    this.free = this.findFree(rows);
    const places = nodes.flatMap((node) => states.map(() => node));
    const levels = this.free.flatMap((parts, index) =>
      parts.map((part) =>
        [...places.keys()].filter(
          (k) => k % states.length === index && system.region!.partOf[places[k]] === part,
        ),
      ),
    );
    this.factors = factorFloating(system, rows, places, levels);
  }

  async apply(residuals: Vector, target: Vector): Promise<void> {
    const { algebra, factors, reciprocals } = this;
    if (!factors) {
      residuals.forEach((array, k) =>
        algebra.combine(target[k], [{ array, weight: 1, factor: reciprocals![k] }]),
      );
      return;
    }
    const given = await Promise.all(residuals.map((array) => algebra.read(array)));
    const [right, changes] = [
      new Float64Array(this.nodes.length * given.length),
      this.emptyArrays(),
    ];
    this.eachEvolved((unknown, index, node) => (right[unknown] = given[index][node]));
    const { values } = factors(right);
    this.eachEvolved((unknown, index, node) => (changes[index][node] = values[unknown]));
    changes.forEach((own, k) => algebra.write(target[k], own));
  }
}
