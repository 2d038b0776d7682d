/** One scalar on a grid, as a texture that three.js can draw. */
import {
  Data3DTexture,
  DataTexture,
  FloatType,
  NearestFilter,
  RedFormat,
  type Texture,
} from 'three/webgpu';
import { coordinateAt, type FieldAxis, indexAt, isUniform, stencilAt, type Term } from './axis.js';

export interface Summary {
  readonly min: number;
  readonly max: number;
  readonly rms: number;
}

/** A texture with its values, wherever they live. */
export interface Store {
  readonly texture: Texture;
  /** Whether the sampler may interpolate it. */
  readonly filterable: boolean;
  summary(): Promise<Summary>;
  /** Single values, by their place in the array, in which x runs fastest. */
  gather(points: readonly number[]): Promise<ArrayLike<number>>;
  /** An empty store of `rows` lines like this 1-D one, and the way to copy this one into a row. */
  stack(rows: number): { store: Store; record(row: number): void };
  dispose(): void;
}

export const LOOKUP_SIZE = 2048;
/** With more points than this along an axis, straight lines between them look smooth. */
const FINE = 200;

export function floatTexture(data: Float32Array, shape: readonly number[]): Texture {
  const [width, height = 1, depth] = shape;
  const texture = depth
    ? new Data3DTexture(data, width, height, depth)
    : new DataTexture(data, width, height);
  const filters = { minFilter: NearestFilter, magFilter: NearestFilter };
  return Object.assign(texture, { format: RedFormat, type: FloatType, needsUpdate: true }, filters);
}

export class Field {
  /** How many nodes along each axis give a value between them. */
  readonly width: 2 | 4;
  /** For each unevenly spaced axis, the fractional node number at even steps along it. */
  readonly lookups: (Texture | undefined)[];

  constructor(
    readonly name: string,
    public axes: readonly FieldAxis[],
    readonly store: Store,
    width?: 2 | 4,
  ) {
    const isCoarse = axes.every(({ nodes }) => nodes.length >= 4 && nodes.length <= FINE);
    this.width = width ?? (isCoarse && axes.length < 3 ? 4 : 2);
    this.lookups = axes.map((axis) => {
      if (isUniform(axis)) return undefined;
      const indices = Float32Array.from({ length: LOOKUP_SIZE }, (_, k) =>
        indexAt(axis, coordinateAt(axis, k / (LOOKUP_SIZE - 1)), this.width),
      );
      return floatTexture(indices, [LOOKUP_SIZE]);
    });
  }

  /** The least and greatest value and the root mean square, over the nodes. */
  summary(): Promise<Summary> {
    return this.store.summary();
  }

  protected termsAlong(axis: number, x: number): Term[] {
    return stencilAt(this.axes[axis], indexAt(this.axes[axis], x, this.width), this.width);
  }

  /** The values that are drawn at some points. Only the nodes around them are read. */
  async valuesAt(points: readonly (readonly number[])[]): Promise<number[]> {
    const stencils = points.map((at) =>
      this.axes.reduceRight<Term[]>(
        (outer, { nodes }, axis) => {
          const inner = this.termsAlong(axis, at[axis]);
          return outer.flatMap((a) =>
            inner.map((b) => ({
              node: a.node * nodes.length + b.node,
              weight: a.weight * b.weight,
            })),
          );
        },
        [{ node: 0, weight: 1 }],
      ),
    );
    const values = await this.store.gather(stencils.flat().map(({ node }) => node));
    let next = 0;
    return stencils.map((terms) => terms.reduce((sum, t) => sum + t.weight * values[next++], 0));
  }

  dispose(): void {
    this.store.dispose();
    for (const lookup of this.lookups) lookup?.dispose();
  }
}
