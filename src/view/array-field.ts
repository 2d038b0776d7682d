/** Fields whose values are in main memory: from the CPU backend, or a steady solve. */
import type { Texture } from 'three/webgpu';
import type { FieldAxis } from './axis.js';
import { Field, floatTexture, type Store, type Summary } from './field.js';

class ArrayStore implements Store {
  readonly filterable = false;
  readonly texture: Texture;
  readonly values: Float64Array;
  private readonly texels: Float32Array;

  constructor(shape: readonly number[]) {
    this.values = new Float64Array(shape.reduce((a, b) => a * b));
    this.texels = new Float32Array(this.values.length);
    this.texture = floatTexture(this.texels, shape);
  }

  set(values: ArrayLike<number>, offset = 0): void {
    this.values.set(values, offset);
    this.texels.set(values, offset);
    this.texture.needsUpdate = true;
  }

  async summary(): Promise<Summary> {
    let [min, max, squares] = [Infinity, -Infinity, 0];
    for (const value of this.values) {
      // An output may be infinite at a node, as 1/r is, which must not take over the range.
      if (value < min && value > -Infinity) min = value;
      if (value > max && value < Infinity) max = value;
      squares += value * value;
    }
    return { min, max, rms: Math.sqrt(squares / this.values.length) };
  }

  async gather(points: readonly number[]): Promise<number[]> {
    return points.map((point) => this.values[point]);
  }

  stack(rows: number): ReturnType<Store['stack']> {
    const { length } = this.values;
    const store = new ArrayStore([length, rows]);
    return { store, record: (row) => store.set(this.values, row * length) };
  }

  dispose(): void {
    this.texture.dispose();
  }
}

export class ArrayField extends Field {
  declare readonly store: ArrayStore;

  constructor(name: string, axes: readonly FieldAxis[], values?: ArrayLike<number>) {
    super(name, axes, new ArrayStore(axes.map(({ nodes }) => nodes.length)));
    if (values) this.set(values);
  }

  /** Replaces the values, one for each node, with x running fastest. */
  set(values: ArrayLike<number>): void {
    const { length } = this.store.values;
    if (values.length !== length) {
      throw new RangeError(`${this.name} needs ${length} values, but got ${values.length}`);
    }
    this.store.set(values);
  }
}
