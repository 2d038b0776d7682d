/** One scalar on a grid, as a texture that three.js can draw. */
import {
  ClampToEdgeWrapping,
  Data3DTexture,
  DataTexture,
  DataUtils,
  FloatType,
  HalfFloatType,
  LinearFilter,
  NearestFilter,
  RedFormat,
  RepeatWrapping,
  type Texture,
} from 'three/webgpu';
import {
  coordinateAt,
  type FieldAxis,
  indexAt,
  isUniform,
  productOf,
  stencilAt,
  type Term,
} from './axis.js';
import { TURN } from './complex.js';
import { Domain } from './domain.js';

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
  /** Brings the texture up to date, where that does not happen by itself. */
  refresh?(): void;
  summary(): Promise<Summary>;
  /** Single values, by their place in the array, in which x runs fastest. */
  gather(points: readonly number[]): Promise<ArrayLike<number>>;
  /** An empty store of `rows` lines like this 1-D one, and the way to copy this one into a row. */
  stack(rows: number): { store: Store; record(row: number): void };
  dispose(): void;
}

/** What a shader needs to read values between nodes. */
export type Samples = Pick<Field, 'axes' | 'lookups' | 'width' | 'imaginary'> & {
  readonly store: Pick<Store, 'texture' | 'filterable'>;
};

export const LOOKUP_SIZE = 2048;
/** With more points than this along an axis, straight lines between them look smooth. */
const FINE = 200;

export function floatTexture(data: Float32Array | Uint16Array, shape: readonly number[]): Texture {
  const [width, height = 1, depth] = shape;
  const texture = depth
    ? new Data3DTexture(data, width, height, depth)
    : new DataTexture(data, width, height);
  const filters = { minFilter: NearestFilter, magFilter: NearestFilter };
  return Object.assign(texture, { format: RedFormat, type: FloatType, needsUpdate: true }, filters);
}

/** How a texture's ends behave, by which axes are periodic. */
export function wrappingOf(periodic: readonly (boolean | undefined)[]): object {
  const [wrapS, wrapT, wrapR] = [0, 1, 2].map((axis) =>
    periodic[axis] ? RepeatWrapping : ClampToEdgeWrapping,
  );
  return { wrapS, wrapT, wrapR };
}

/** In half floats, which every device can interpolate. Only its zero matters, so it is scaled to fit. */
function depthTexture(axes: readonly FieldAxis[], depth: ArrayLike<number>): Texture {
  const largest = Float64Array.from(depth).reduce((most, own) => Math.max(most, Math.abs(own)), 0);
  const halves = Uint16Array.from(depth, (own) => DataUtils.toHalfFloat(own / largest));
  const shape = axes.map(({ nodes }) => nodes.length);
  return Object.assign(floatTexture(halves, shape), {
    ...{ type: HalfFloatType, minFilter: LinearFilter, magFilter: LinearFilter },
    ...wrappingOf(axes.map(({ periodic }) => periodic)),
  });
}

export class Field {
  /** How many nodes along each axis give a value between them. */
  readonly width: 2 | 4;
  /** For each unevenly spaced axis, the fractional node number at even steps along it. */
  readonly lookups: (Texture | undefined)[];
  /** With a shape: above 0 inside it. */
  readonly depth?: Samples;

  constructor(
    readonly name: string,
    public axes: readonly FieldAxis[],
    readonly store: Store,
    width?: 2 | 4,
    readonly domain = new Domain(axes),
    /**
     * Only a phase has this, and `store` then holds the real part. The two parts are interpolated,
     * since the phase itself would pass through every value where it jumps by a turn.
     */
    readonly imaginary?: Store,
  ) {
    const { outline } = domain;
    const isCoarse = axes.every(({ nodes }) => nodes.length >= 4 && nodes.length <= FINE);
    // The wider stencil would reach through a shape's thin walls.
    this.width = width ?? (isCoarse && axes.length < 3 && !outline ? 4 : 2);
    this.lookups = axes.map((axis) => {
      if (isUniform(axis)) return undefined;
      const indices = Float32Array.from({ length: LOOKUP_SIZE }, (_, k) =>
        indexAt(axis, coordinateAt(axis, k / (LOOKUP_SIZE - 1)), this.width),
      );
      return floatTexture(indices, [LOOKUP_SIZE]);
    });
    if (!outline) return;
    const texture = depthTexture(axes, outline.depth);
    this.depth = { axes, lookups: this.lookups, width: 2, store: { texture, filterable: true } };
  }

  get isPhase(): boolean {
    return this.imaginary !== undefined;
  }

  /** The least and greatest value and the root mean square over the nodes of the domain, or for a phase over a whole turn. */
  async summary(): Promise<Summary> {
    if (this.isPhase) return { min: TURN[0], max: TURN[1], rms: Math.PI / Math.sqrt(3) };
    return this.store.summary();
  }

  protected termsAlong(axis: number, x: number): Term[] {
    return stencilAt(this.axes[axis], indexAt(this.axes[axis], x, this.width), this.width);
  }

  /** The values that are drawn at some points, and NaN outside the domain. Only the nodes around them are read. */
  async valuesAt(points: readonly (readonly number[])[]): Promise<number[]> {
    const stencils = points.map((at) =>
      this.domain.contains(at)
        ? productOf(this.axes, (axis) => this.termsAlong(axis, at[axis]))
        : [{ node: 0, weight: NaN }],
    );
    const interpolated = async (store: Store): Promise<number[]> => {
      const values = await store.gather(stencils.flat().map(({ node }) => node));
      let next = 0;
      return stencils.map((terms) => terms.reduce((sum, t) => sum + t.weight * values[next++], 0));
    };
    if (!this.imaginary) return interpolated(this.store);
    const [re, im] = await Promise.all([this.store, this.imaginary].map(interpolated));
    return re.map((own, k) => Math.atan2(im[k], own));
  }

  dispose(): void {
    this.store.dispose();
    this.imaginary?.dispose();
    this.depth?.store.texture.dispose();
    for (const lookup of this.lookups) lookup?.dispose();
  }
}
