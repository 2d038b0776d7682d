/** Fields whose values are in main memory: from the CPU backend, or a steady solve. */
import type { Texture } from 'three/webgpu';
import { splitPartName } from '../language/parts.js';
import type { FieldAxis } from './axis.js';
import { type ComplexValues, isPhaseName, partOf, withPhases } from './complex.js';
import { Domain, type Geometry } from './domain.js';
import { Field, floatTexture, type Store, type Summary } from './field.js';
import { INSIDE, type Outline } from './outline.js';

class ArrayStore implements Store {
  readonly filterable = false;
  readonly texture: Texture;
  readonly values: Float64Array;
  private readonly texels: Float32Array;

  constructor(
    shape: readonly number[],
    private readonly outline?: Outline,
  ) {
    this.values = new Float64Array(shape.reduce((a, b) => a * b));
    this.texels = new Float32Array(this.values.length);
    this.texture = floatTexture(this.texels, shape);
  }

  set(given: ArrayLike<number>, offset = 0): void {
    const values = this.outline?.continued(given) ?? given;
    this.values.set(values, offset);
    this.texels.set(values, offset);
    this.texture.needsUpdate = true;
  }

  async summary(): Promise<Summary> {
    let [min, max, squares] = [Infinity, -Infinity, 0];
    const { values, outline } = this;
    for (let node = 0; node < values.length; node++) {
      if (outline && outline.rowOf[node] !== INSIDE) continue;
      const value = values[node];
      // An output may be infinite at a node, as 1/r is, which must not take over the range.
      if (value < min && value > -Infinity) min = value;
      if (value > max && value < Infinity) max = value;
      squares += value * value;
    }
    return { min, max, rms: Math.sqrt(squares / (outline?.insideCount ?? values.length)) };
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

/** Of complex values it shows the part that its name gives, as `arg(psi)` does, or else the modulus. */
export class ArrayField extends Field {
  declare readonly store: ArrayStore;
  declare readonly imaginary?: ArrayStore;

  constructor(
    name: string,
    axes: readonly FieldAxis[],
    values?: ArrayLike<number> | ComplexValues,
    geometry?: Geometry,
  ) {
    const domain = new Domain(axes, geometry);
    const shape = axes.map(({ nodes }) => nodes.length);
    const create = (): ArrayStore => new ArrayStore(shape, domain.outline);
    super(name, axes, create(), undefined, domain, isPhaseName(name) ? create() : undefined);
    if (values) this.set(values);
  }

  /** Replaces the values, one for each node, with x running fastest. Those outside a shape are ignored. */
  set(values: ArrayLike<number> | ComplexValues): void {
    const { length } = this.store.values;
    const isComplex = 're' in values;
    for (const given of isComplex ? [values.re, values.im] : [values]) {
      if (given.length !== length)
        throw new RangeError(`${this.name} needs ${length} values, but got ${given.length}`);
    }
    const part = splitPartName(this.name)?.part ?? 'abs';
    if (part !== 'arg') return this.store.set(isComplex ? partOf(values, part) : values);
    const { re, im } = isComplex ? values : withPhases(values);
    this.store.set(re);
    this.imaginary!.set(im);
  }
}
