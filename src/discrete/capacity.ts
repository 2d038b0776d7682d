import { InputError } from '../errors.js';
import { type Shape, triple } from './grid.js';
import type { DiscreteSystem } from './system.js';

/** A number is beyond a backend's precision. Another backend may still take the problem. */
export class RangeFault extends InputError {}

export const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;

/** Refuses a grid for which `objection` has a reason, and names the largest like it that fits. */
export function checkCapacity(
  { shape, problem }: Pick<DiscreteSystem, 'shape' | 'problem'>,
  objection: (shape: Shape) => string | undefined,
): void {
  const reason = objection(shape);
  if (!reason) return;
  const longest = Math.max(...shape);
  const scaled = (points: number): Shape =>
    triple((axis) => Math.max(1, Math.floor((shape[axis] * points) / longest)));
  let [fits, fails] = [0, longest];
  while (fails - fits > 1) {
    const middle = Math.floor((fits + fails) / 2);
    if (objection(scaled(middle))) fails = middle;
    else fits = middle;
  }
  const named = (size: Shape): string => size.slice(0, problem.axes.length).join('×');
  throw new InputError(
    `a grid of ${named(shape)} points is too large: ${reason}. ` +
      `The largest that fits is ${named(scaled(fits))}`,
    problem.entries.points.place(),
  );
}
