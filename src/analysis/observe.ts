/** Numbers taken from a state: values between nodes, errors, and signs of too coarse a grid. */
import { type Shape, stridesOf, wrap } from '../discrete/grid.js';
import { isBanded } from '../discrete/operator.js';
import { checkInside, type Region } from '../discrete/shape/region.js';
import { InputError } from '../errors.js';
import type { ParameterValues } from '../language/evaluate.js';
import type { Axis } from '../model/grid.js';
import { cellOf } from '../weights/nodes.js';
import { withoutOvershoot } from '../weights/weno.js';

export interface ErrorNorms {
  readonly max: number;
  readonly rms: number;
}

/** Of the errors at the nodes. Without `shares`, all nodes count alike in the mean. */
export function errorNorms(values: Float64Array, shares?: Float64Array): ErrorNorms {
  let [max, squares] = [0, 0];
  for (let point = 0; point < values.length; point++) {
    const error = Math.abs(values[point]);
    max = Math.max(max, error);
    squares += error * error * (shares ? shares[point] * values.length : 1);
  }
  return { max, rms: Math.sqrt(squares / values.length) };
}

export function checkPoint(axes: readonly Axis[], at: readonly number[], path: string): void {
  if (at.length !== axes.length || !at.every(Number.isFinite)) {
    const names = axes.map(({ name }) => name).join(', ');
    throw new InputError(`a point needs one number for each axis (${names})`, { path });
  }
}

/** Interpolation at a point: the lines along x that it needs, and the value from those lines. A shape needs the whole array. */
export function probeAt(
  axes: readonly Axis[],
  at: readonly number[],
  parameters: ParameterValues,
  region?: Region,
): { lines?: number[]; valueFrom(values: Float64Array): number } {
  checkPoint(axes, at, 'probe');
  const [along, ...across] = axes.map((axis, k) => {
    const { name, from, to, nodes, basis } = axis;
    const slack = 1e-9 * (to - from);
    if (at[k] < from - slack || at[k] > to + slack) {
      throw new InputError(`${name} = ${at[k]} is outside the domain, [${from}, ${to}]`, {
        path: 'probe',
      });
    }
    const x = Math.min(Math.max(at[k], from), to);
    const { start, weights } = basis.interpolation(axis, x, parameters);
    const used = [...weights.keys()].filter((j) => weights[j] !== 0);
    const cell = Math.min(cellOf(nodes, x) - start, weights.length - 2);
    const isLimited = basis.capturesShocks && used.length === weights.length;
    return {
      nodes: used.map((j) => wrap(start + j, nodes.length)),
      between(values: readonly number[]): number {
        const value = used.reduce((sum, j, n) => sum + weights[j] * values[n], 0);
        return isLimited ? withoutOvershoot(value, values, cell) : value;
      },
    };
  });
  if (region) {
    checkInside(region.cut.figure, at, 'probe');
    return { valueFrom: (values) => region.valueAt(at, values) };
  }
  const single = { nodes: [0], between: ([value]: readonly number[]): number => value };
  const [alongY = single, alongZ = single] = across;
  const [nx, ny] = [axes[0].nodes.length, axes[1]?.nodes.length ?? 1];
  const onLine = (values: Float64Array, line: number): number =>
    along.between(along.nodes.map((node) => values[line * nx + node]));
  return {
    lines: alongZ.nodes.flatMap((z) => alongY.nodes.map((y) => z * ny + y)),
    valueFrom: (values) =>
      alongZ.between(
        alongZ.nodes.map((_, z) =>
          alongY.between(alongY.nodes.map((_, y) => onLine(values, z * alongY.nodes.length + y))),
        ),
      ),
  };
}

/** Ripples from node to node beyond this share of a field's range mean that it is not resolved. */
const ROUGH = 0.04;

/** The name of an axis along which the field has features as fine as the grid. */
export function unresolvedAxis(
  values: Float64Array,
  axes: readonly Axis[],
  shape: Shape,
): string | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  const bound = Math.max(ROUGH * (high - low), 1e-4 * Math.max(-low, high));
  return axes.find((line, axis) => {
    // A high difference, scaled to pass the shortest wave whole. Dense bases resolve shorter waves.
    const order = Math.min(isBanded(line) ? 4 : 16, shape[axis] - 1);
    if (order < 4 || line.basis.capturesShocks) return false;
    const weights = [2 ** -order];
    for (let k = 0; k < order; k++) weights.push((-weights[k] * (order - k)) / (k + 1));
    const stride = stridesOf(shape)[axis];
    for (let slab = 0; slab < values.length; slab += stride * shape[axis]) {
      for (let p = slab; p < slab + stride * (shape[axis] - order); p++) {
        let ripple = 0;
        for (let k = 0; k <= order; k++) ripple += weights[k] * values[p + k * stride];
        if (Math.abs(ripple) > bound) return true;
      }
    }
    return false;
  })?.name;
}
