/** The mean of an array over the domain, for fields whose level is free. */
import type { Algebra, GridArray } from '../../backend/algebra.js';
import { pointCount } from '../../discrete/grid.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import { dot } from '../../linalg/rows.js';

/** Each node's share of the domain. */
export function nodeShares({ problem, shape }: DiscreteSystem): Float64Array {
  const [alongX, alongY = [1], alongZ = [1]] = problem.axes.map((axis) =>
    axis.basis.integration(axis).map((weight) => weight / (axis.to - axis.from)),
  );
  const shares = new Float64Array(pointCount(shape));
  let point = 0;
  for (const z of alongZ)
    for (const y of alongY) for (const x of alongX) shares[point++] = x * y * z;
  return shares;
}

export class Level {
  readonly shares: Float64Array;
  private readonly weights: GridArray;
  private readonly ones: GridArray;

  constructor(
    private readonly algebra: Algebra,
    system: DiscreteSystem,
  ) {
    this.shares = nodeShares(system);
    [this.weights, this.ones] = [algebra.create(), algebra.create()];
    algebra.write(this.weights, this.shares);
    algebra.write(
      this.ones,
      this.shares.map(() => 1),
    );
  }

  async meanOf(array: GridArray): Promise<number> {
    return (await this.algebra.dots([{ a: array, b: this.weights, scale: 1 }]))[0];
  }

  async meanSizeOf(array: GridArray): Promise<number> {
    return dot((await this.algebra.read(array)).map(Math.abs), this.shares);
  }

  async centre(array: GridArray): Promise<void> {
    const mean = await this.meanOf(array);
    this.algebra.combine(array, [
      { array, weight: 1 },
      { array: this.ones, weight: -mean },
    ]);
  }
}
