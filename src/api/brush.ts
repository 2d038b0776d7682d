import { sample } from '../discrete/sample.js';
import { coordinate, number, power, subtract, sum } from '../language/expression.js';
import type { Axis } from '../model/grid.js';

/** Blends `value` into a field: fully at the point `at`, and smoothly to nothing at `radius`. */
export interface Brush {
  readonly at: readonly number[];
  readonly radius: number;
  readonly value: number;
}

/** The host's twin of `brush.wgsl`. */
export function paintOnHost(
  values: Float64Array,
  axes: readonly Axis[],
  { at, radius, value }: Brush,
): void {
  const squared = sum(at.map((x, axis) => power(subtract(coordinate(axis), number(x)), number(2))));
  sample(squared, axes, { parameters: new Map() }, 0).forEach((distance, point) => {
    values[point] += Math.max(1 - distance / radius ** 2, 0) ** 3 * (value - values[point]);
  });
}
