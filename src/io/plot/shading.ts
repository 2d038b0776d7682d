/** How the values of a field become colours. */
import { clamp } from '../../view/axis.js';
import { colourAt } from '../../view/colours.js';
import type { Range } from '../../view/ticks.js';

/** A value, and how strongly it shows, from 0 to 1. */
export type Shade = readonly [value: number, strength: number];

export interface Shading {
  /** What is interpolated between the nodes. */
  readonly arrays: readonly Float64Array[];
  readonly range: Range;
  /** Whether the two ends of the range are one value. */
  readonly isCyclic?: boolean;
  /** `level` is from 0 to 1. */
  colour(level: number): string;
  /** From a value of each array. */
  shadeOf(values: readonly number[]): Shade;
}

/** A phase is blank where the modulus is below the first share of its largest, and fades in up to the second. */
const [BLANK, CLEAR] = [1e-3, 3e-2];

/** Of the finite values. A constant field gets some room either side. */
export function rangeOf(values: Float64Array): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (high - low > 1e-12 * Math.abs(high)) return [low, high];
  const middle = Number.isFinite(low) ? low : 0;
  const room = Math.abs(middle) / 10 || 1;
  return [middle - room, middle + room];
}

export const levels = (values: Float64Array): Shading => ({
  arrays: [values],
  range: rangeOf(values),
  colour: (level) => colourAt('viridis', level),
  shadeOf: ([value]) => [value, 1],
});

/** The parts are interpolated, since the phase itself would run through every colour where it wraps. */
export function phases(re: Float64Array, im: Float64Array): Shading {
  const largest = re.reduce((most, value, node) => {
    const modulus = Math.hypot(value, im[node]);
    return modulus > most && modulus < Infinity ? modulus : most;
  }, Number.MIN_VALUE);
  return {
    arrays: [re, im],
    range: [-Math.PI, Math.PI],
    isCyclic: true,
    colour: (level) => colourAt('cyclic', level),
    shadeOf([x, y]) {
      const strength = Math.log(Math.hypot(x, y) / largest / BLANK) / Math.log(CLEAR / BLANK);
      return [Math.atan2(y, x), clamp(strength, 0, 1)];
    },
  };
}
