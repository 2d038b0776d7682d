/** Warnings about equations and data that a grid will serve badly, though the run looks sound. */
import { orderAlong } from '../discrete/counting.js';
import { withInitialData } from '../discrete/faces.js';
import { shapeOf, stridesOf } from '../discrete/grid.js';
import { narrowPeak } from '../discrete/peaks.js';
import { sample } from '../discrete/sample.js';
import { partial } from '../language/derivative.js';
import { type Expr, field, NO_ORDERS, raise, Uses } from '../language/expression.js';
import { parameterValues } from '../model/constants.js';
import type { Problem } from '../model/problem.js';

/** A factor below this share of its largest value has vanished. */
const VANISHED = 1e-12;

/** Whether an expression of the initial data vanishes at a node that is on no face. */
function vanishesInside(factor: Expr, problem: Problem): boolean {
  const { axes, parameters, timing, seed } = problem;
  const environment = { parameters: parameterValues(parameters), time: timing.start };
  const lines = axes.map(({ nodes }) => nodes);
  const sizes = sample(withInitialData(factor, problem), lines, environment, seed).map(Math.abs);
  const largest = sizes.reduce((most, size) => (size > most && size < Infinity ? size : most), 0);
  const strides = stridesOf(shapeOf(axes));
  const isInside = (point: number): boolean =>
    axes.every(({ periodic, nodes: { length } }, axis) => {
      const node = Math.floor(point / strides[axis]) % length;
      return periodic || (node > 0 && node < length - 1);
    });
  return sizes.some((size, point) => size <= VANISHED * largest && isInside(point));
}

/** Expanded by the chain rule, `dx(k u_x)` lets no flux reach a node where k and its slope are zero. */
export function degeneracies(problem: Problem): string[] {
  return problem.states.flatMap(({ state: { name }, rate }) => {
    const factors = problem.axes.flatMap((_, axis) => {
      const order = orderAlong(problem, name, axis);
      return order < 2 ? [] : partial(rate, field(name, raise(NO_ORDERS, axis, order)));
    });
    const isDegenerate = [...new Set(factors)].some(
      (factor) => factor.uses & Uses.field && vanishesInside(factor, problem),
    );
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
