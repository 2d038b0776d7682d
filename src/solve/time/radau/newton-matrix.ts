/** The matrices shift × M − J of an implicit step, with the boundary conditions as rows of their own. */
import { pointCount, type Shape, stridesOf } from '../../../discrete/grid.js';
import type { Linearisation } from '../../../discrete/linearisation.js';
import type { DiscreteSystem } from '../../../discrete/system.js';
import { BandMatrix } from '../../../linalg/complex-band.js';

/** Solves in place for a right-hand side x + i y, in the order of the linearisation's unknowns. */
export type ShiftedSolver = (x: Float64Array, y: Float64Array) => void;

/** A periodic last axis is folded (0, n − 1, 1, n − 2, ...), which keeps its wrapped rows in a band. */
function bandOrder({ shape, problem, states }: DiscreteSystem): Int32Array {
  const axis = problem.axes.length - 1;
  const [slab, n] = [stridesOf(shape)[axis] * states.length, shape[axis]];
  const folded = (k: number): number => (2 * k < n ? 2 * k : 2 * (n - 1 - k) + 1);
  return Int32Array.from({ length: slab * n }, (_, index) =>
    problem.axes[axis].periodic ? folded(Math.floor(index / slab)) * slab + (index % slab) : index,
  );
}

/** Roughly the multiplications of one factorisation, on a grid of this shape. */
export function factorisationWork(
  { problem, states, passes, massMatrices }: DiscreteSystem,
  shape: Shape,
): number {
  const axis = problem.axes.length - 1;
  const widths = passes.map((pass) => {
    if (pass.kind === 'stored') return pass.ends?.axis === axis ? 2 * pass.ends.depth : 1;
    return pass.axis === axis ? (pass.operator.stencil?.length ?? Infinity) : 1;
  });
  const slabs = Math.max(1, ...widths) * (problem.axes[axis].periodic ? 0.8 : 0.4);
  const size = pointCount(shape) * states.length;
  const reach = massMatrices.length > 0 ? size : Math.min(size, (slabs * size) / shape[axis]);
  return size * reach ** 2 * (1 - reach / size / 1.5);
}

export class NewtonMatrix {
  private readonly order: Int32Array;
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly values: number[] = [];
  private readonly isCondition: Uint8Array;
  private readonly coupled: Linearisation['coupled'];
  /** Each row's largest entry. */
  private readonly sizes: Float64Array;
  private reach = 0;

  constructor(system: DiscreteSystem, { isCondition, forEach, coupled }: Linearisation) {
    const order = (this.order = bandOrder(system));
    [this.isCondition, this.coupled] = [isCondition, coupled];
    this.sizes = new Float64Array(order.length);
    // Only an operator on the time derivative, or a projection, makes long runs of repeats.
    const slots =
      system.massMatrices.length + coupled.length > 0 ? new Map<number, number>() : undefined;
    forEach((row, column, value) => {
      const slot = slots?.get(row * order.length + column) ?? this.values.length;
      slots?.set(row * order.length + column, slot);
      [this.rows[slot], this.columns[slot]] = [row, column];
      this.values[slot] = (this.values[slot] ?? 0) + value;
      this.sizes[row] = Math.max(this.sizes[row], Math.abs(value));
      this.reach = Math.max(this.reach, Math.abs(order[row] - order[column]));
    });
    for (const [row, column] of coupled)
      this.reach = Math.max(this.reach, Math.abs(order[row] - order[column]));
  }

  factor(real: number, imaginary: number): ShiftedSolver {
    const { order, isCondition, rows, columns, coupled } = this;
    // Rows of very different sizes would mislead the pivoting.
    const scales = this.sizes.map(
      (size, row) => 1 / (size + (isCondition[row] ? 0 : Math.hypot(real, imaginary))),
    );
    const matrix = new BandMatrix(order.length, this.reach, imaginary === 0);
    this.values.forEach((value, k) =>
      matrix.add(order[rows[k]], order[columns[k]], -value * scales[rows[k]]),
    );
    order.forEach(
      (place, row) =>
        isCondition[row] || matrix.add(place, place, real * scales[row], imaginary * scales[row]),
    );
    for (const [row, column, value] of coupled) {
      matrix.add(
        order[row],
        order[column],
        real * value * scales[row],
        imaginary * value * scales[row],
      );
    }
    matrix.factor();
    const [a, b] = [new Float64Array(order.length), new Float64Array(order.length)];
    return (x, y) => {
      for (const [row, column, value] of coupled) {
        x[row] += value * x[column];
        y[row] += value * y[column];
      }
      for (let row = 0; row < order.length; row++) {
        a[order[row]] = isCondition[row] ? 0 : x[row] * scales[row];
        b[order[row]] = isCondition[row] ? 0 : y[row] * scales[row];
      }
      matrix.solve(a, b);
      for (let row = 0; row < order.length; row++) {
        x[row] = a[order[row]];
        y[row] = b[order[row]];
      }
    };
  }
}
