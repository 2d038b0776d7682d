/** Warnings about equations and data that a grid will serve badly, though the run looks sound. */
import { partial } from '../language/derivative.js';
import { field, NO_ORDERS, raise, Uses } from '../language/expression.js';
import { parameterValues } from '../problem/constants.js';
import type { Problem } from '../problem/problem.js';
import { orderAlong } from './counting.js';
import { withInitialData } from './faces.js';
import { narrowPeak } from './peaks.js';
import { sample } from './sample.js';

/** A factor below this share of its largest value has vanished. */
const VANISHED = 1e-12;

/** Expanded by the chain rule, `dx(k u_x)` lets no flux reach a node where k and its slope are zero. */
export function degeneracies(problem: Problem): string[] {
  const { axes, states, timing, seed } = problem;
  const environment = { parameters: parameterValues(problem.parameters), time: timing.start };
  return states.flatMap(({ state: { name }, rate }) => {
    const isDegenerate = axes.some((_, axis) => {
      const order = orderAlong(problem, name, axis);
      const factor = partial(rate, field(name, raise(NO_ORDERS, axis, order)));
      if (order < 2 || !(factor.uses & Uses.field)) return false;
      const isInside = (point: number): boolean => {
        const at = axes.map(({ nodes: { length } }) => {
          const node = point % length;
          point = (point - node) / length;
          return node > 0 && node < length - 1;
        });
        return at.every((inside, k) => inside || axes[k].periodic);
      };
      const lines = axes.map((line) => line.nodes);
      const sizes = sample(withInitialData(factor, problem), lines, environment, seed).map(
        Math.abs,
      );
      const largest = sizes.reduce(
        (most, size) => (size > most && size < Infinity ? size : most),
        0,
      );
      return sizes.some((size, point) => size <= VANISHED * largest && isInside(point));
    });
    return isDegenerate
      ? `The equation for ${name} is degenerate: at the start, the factor of its highest derivative ` +
          'vanishes at some nodes. A front or a peak can stick there on any grid, so check that it moves.'
      : [];
  });
}

export function narrowData({ axes, states, timing, parameters }: Problem): string[] {
  const values = parameterValues(parameters);
  const rates = states.map(({ rate }) => rate);
  const checks = [
    ['The initial data have', states.map(({ initial }) => initial.formula), 0],
    ['A source or a coefficient has', rates, 0.37],
  ] as const;
  return checks.flatMap(([subject, roots, share]) => {
    const time = timing.start + share * (timing.end - timing.start);
    return narrowPeak(roots, axes, { parameters: values, time })
      ? `${subject} a peak narrower than the grid's spacing, so its weight is wrong: use more points.`
      : [];
  });
}
