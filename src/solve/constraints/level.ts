/** The mean of an array over the domain, or over one connected part of a shape, for fields whose level is free. */
import type { Algebra, GridArray } from '../../backend/algebra.js';
import { nodeShares } from '../../discrete/constraints.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import { dot } from '../../linalg/rows.js';

export class Level {
  readonly shares: Float64Array;
  private readonly weights: GridArray;
  private readonly ones: GridArray;

  constructor(
    private readonly algebra: Algebra,
    system: DiscreteSystem,
    part: number,
  ) {
    this.shares = nodeShares(system, part);
    [this.weights, this.ones] = [algebra.create(), algebra.create()];
    algebra.write(this.weights, this.shares);
    algebra.write(
      this.ones,
      this.shares.map((_, node) => Number((system.region?.partOf[node] ?? part) === part)),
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
