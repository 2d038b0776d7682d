/** The mean of an array over the domain, for fields whose level is free. */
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
