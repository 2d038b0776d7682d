/** Vectors of one array for each unknown state, in a norm that gives each state its own scale. */
import type { Algebra, GridArray } from '../../backend/algebra.js';

export type Vector = readonly GridArray[];

export class VectorSpace {
  /** A vector of these values everywhere in one state has length 1. */
  scales: number[];

  constructor(
    readonly algebra: Algebra,
    states: number,
    private readonly points: number,
  ) {
    this.scales = new Array<number>(states).fill(1);
  }

  create(): Vector {
    return this.scales.map(() => this.algebra.create());
  }

  /** The target may be the first term's vector. */
  combine(target: Vector, terms: readonly (readonly [weight: number, vector: Vector])[]): void {
    target.forEach((array, k) =>
      this.algebra.combine(
        array,
        terms.map(([weight, vector]) => ({ array: vector[k], weight })),
      ),
    );
  }

  /** The products of one vector with several, in one exchange with the backend. */
  async dots(vector: Vector, others: readonly Vector[]): Promise<number[]> {
    const { scales, points } = this;
    const parts = await this.algebra.dots(
      others.flatMap((other) =>
        scales.map((scale, k) => ({ a: vector[k], b: other[k], scale: 1 / scale })),
      ),
    );
    return others.map(
      (_, j) => scales.reduce((total, _, k) => total + parts[j * scales.length + k], 0) / points,
    );
  }

  /** A vector's length, from the plain sum of squares of each of its arrays. */
  lengthFrom(squares: readonly number[]): number {
    const { scales, points } = this;
    return Math.sqrt(
      squares.reduce((sum, own, k) => sum + own / scales[k] / scales[k], 0) / points,
    );
  }

  async length(vector: Vector): Promise<number> {
    return Math.sqrt((await this.dots(vector, [vector]))[0]);
  }
}
