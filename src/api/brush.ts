import type { Dab } from '../backend/backend.js';
import { sample } from '../discrete/sample.js';
import {
  apply,
  coordinate,
  type Expr,
  multiply,
  number,
  power,
  subtract,
  sum,
} from '../language/expression.js';
import type { Axis } from '../model/grid.js';
import { type Arithmetic, NUMBERS, type Space } from '../model/space.js';

/** Blends `value` into a field: fully at the point `at`, and smoothly to nothing at `radius`. */
export interface Brush {
  readonly at: readonly number[];
  readonly radius: number;
  readonly value: number;
}

const EXPRESSIONS: Arithmetic<Expr> = {
  constant: number,
  multiply,
  sin: (angle) => apply('sin', angle),
  cos: (angle) => apply('cos', angle),
};

/** Where each node and the brush lie in Cartesian space, in which the brush is round. */
export const inSpace = (space: Space, brush: Brush): Dab => ({
  ...brush,
  at: space.pointOf(NUMBERS, brush.at),
  position: space.pointOf(
    EXPRESSIONS,
    brush.at.map((_, axis) => coordinate(axis)),
  ),
});

/** The host's twin of `brush.wgsl`. */
export function paintOnHost(
  values: Float64Array,
  axes: readonly Axis[],
  { at, position, radius, value }: Dab,
): void {
  const squared = sum(at.map((x, axis) => power(subtract(position[axis], number(x)), number(2))));
  sample(squared, axes, { parameters: new Map() }, 0).forEach((distance, point) => {
    values[point] += Math.max(1 - distance / radius ** 2, 0) ** 3 * (value - values[point]);
  });
}
