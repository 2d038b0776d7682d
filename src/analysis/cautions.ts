/** Warnings about equations and data that a grid will serve badly, though the run looks sound. */
import { hasInterfaces } from '../discrete/flux/interfaces.js';
import { shapeOf, stridesOf } from '../discrete/grid.js';
import { narrowPeak } from '../discrete/peaks.js';
import type { Problem } from '../discrete/problem.js';
import { sample } from '../discrete/sample.js';
import type { DiscreteSystem } from '../discrete/system.js';
import { axisOf, expand, partial } from '../language/derivative.js';
import {
  type Expr,
  field,
  isApplied,
  isStatic,
  NO_ORDERS,
  ONE,
  raise,
  replace,
  Uses,
  ZERO,
} from '../language/expression.js';
import { parameterValues } from '../model/constants.js';
import { OFF_CENTRE } from '../model/domain.js';
import { withInitialData } from '../model/faces.js';
import { fieldOrder } from '../model/orders.js';

/** A factor below this share of its largest value has vanished. */
const VANISHED = 1e-12;

/** Whether an expression of the initial data vanishes at a node that is on no face. */
function vanishesInside(factor: Expr, problem: Problem): boolean {
  const { axes, parameters, timing, seed } = problem;
  const environment = { parameters: parameterValues(parameters), time: timing.start };

  const sizes = sample(withInitialData(factor, problem), axes, environment, seed).map(Math.abs);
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
export function degeneracies({ problem, isInFluxForm }: DiscreteSystem): string[] {
  return problem.states.flatMap(({ state: { name }, rate: written }) => {
    const rate = expand(
      replace(written, (node) =>
        isApplied(node, 'derivative') && isInFluxForm[axisOf(node)] ? ZERO : undefined,
      ),
    );
    const factors = problem.axes.flatMap((_, axis) => {
      const order = fieldOrder(problem, name, axis);
      return order < 2 ? [] : partial(rate, field(name, raise(NO_ORDERS, axis, order)));
    });
    const isDegenerate = [...new Set(factors)].some(
      (factor) => factor.uses & Uses.field && vanishesInside(factor, problem),
    );
    return isDegenerate
      ? `The equation for ${name} is degenerate: at the start, the factor of its highest derivative ` +
          'vanishes at some nodes. A front or a peak can stick there on any grid. Write it as a flux, ' +
          'as in dx(k*u_x), or check that it moves.'
      : [];
  });
}

/** A flux takes its layers whole, however thin they are. */
const withoutLayers = (flux: Expr): Expr =>
  replace(flux, (node) => (isStatic(node) && hasInterfaces(node) ? ONE : undefined));

export function narrowData({ axes, states, timing, parameters }: Problem): string[] {
  const values = parameterValues(parameters);
  const rates = states.map(({ rate }) =>
    replace(rate, (node) => (isApplied(node, 'derivative') ? withoutLayers(node) : undefined)),
  );
  const checks = [
    ['The initial data have', states.map(({ initial }) => initial.formula), 0],
    ['A source or a coefficient has', rates, OFF_CENTRE],
  ] as const;
  return checks.flatMap(([subject, roots, share]) => {
    const time = timing.start + share * (timing.end - timing.start);
    return narrowPeak(roots, axes, { parameters: values, time })
      ? `${subject} a peak narrower than the grid's spacing, so its weight is wrong: use more points.`
      : [];
  });
}
