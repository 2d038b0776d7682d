/** One cycle of GMRES (Saad and Schultz, 1986) for an operator near the identity. */
import type { Vector, VectorSpace } from './vectors.js';

/** Sets `target` to (A − 1) × `source`. That spans the same space as A, and loses fewer digits to cancellation. */
export type Excess = (source: Vector, target: Vector) => Promise<void>;

export class Gmres {
  private readonly basis: Vector[] = [];

  constructor(
    private readonly space: VectorSpace,
    private readonly longest: number,
  ) {}

  private vector(index: number): Vector {
    return (this.basis[index] ??= this.space.create());
  }

  /** Makes the newest vector a unit one, at right angles to those before, and gives its components. */
  private async orthonormalise(index: number): Promise<number[]> {
    const { space, basis } = this;
    const column = new Array<number>(index + 1).fill(0);
    for (let round = 0; ; round++) {
      const parts = await space.dots(basis[index], basis.slice(0, index + 1));
      const square = parts.pop()!;
      const rest = parts.reduce((total, part) => total - part * part, square);
      // Pythagoras gives the length that is left, unless most of it cancels.
      const isSound = rest > 0.01 * square || round > 0 || !(square > 0);
      const length = isSound && rest > 0 ? Math.sqrt(rest) : 1;
      space.combine(basis[index], [
        [1 / length, basis[index]],
        ...parts.map((part, k) => [-part / length, basis[k]] as const),
      ]);
      parts.forEach((part, k) => (column[k] += part));
      column[index] = rest > 0 ? length : 0;
      if (isSound) return column;
    }
  }

  /** Sets `solution` so that |right − A solution| ≤ `goal`, or as near as one cycle comes. Gives its products with A. */
  async solve(
    excess: Excess,
    right: Vector,
    length: number,
    goal: number,
    solution: Vector,
  ): Promise<number> {
    const { space, basis } = this;
    space.combine(this.vector(0), [[1 / length, right]]);
    const [columns, rotations]: number[][][] = [[], []];
    const residuals = [length];
    let count = 0;
    while (count < this.longest && Math.abs(residuals[count]) > goal) {
      await excess(basis[count], this.vector(count + 1));
      const column = await this.orthonormalise(count + 1);
      column[count] += 1;
      rotations.forEach(([cosine, sine], k) => {
        [column[k], column[k + 1]] = [
          cosine * column[k] + sine * column[k + 1],
          cosine * column[k + 1] - sine * column[k],
        ];
      });
      const pivot = Math.hypot(column[count], column[count + 1]);
      if (!(pivot > 0 && pivot < Infinity)) break;
      const [cosine, sine] = [column[count] / pivot, column[count + 1] / pivot];
      rotations.push([cosine, sine]);
      columns.push(column.with(count, pivot));
      residuals.push(-sine * residuals[count]);
      residuals[count++] *= cosine;
    }
    const amounts = residuals.slice(0, count);
    for (let j = count - 1; j >= 0; j--) {
      amounts[j] /= columns[j][j];
      for (let i = 0; i < j; i++) amounts[i] -= columns[j][i] * amounts[j];
    }
    space.combine(
      solution,
      count > 0 ? amounts.map((amount, k) => [amount, basis[k]]) : [[1, right]],
    );
    return Math.max(count, 1);
  }
}
