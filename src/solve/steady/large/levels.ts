/** Fields whose level no condition sets, as under pure Neumann or periodic conditions. */
import { integralOf } from '../../../discrete/integrands.js';
import { brief } from '../../../errors.js';
import { expand, partial } from '../../../language/derivative.js';
import { type Expr, isApplied, nodesOf, Uses, ZERO } from '../../../language/expression.js';
import { SingularError } from '../../../linalg/conditioning.js';
import { dot } from '../../../linalg/rows.js';
import type { Residuals, State } from './residuals.js';

/** Sources that miss balancing by more than these shares of their size are warned of, and refused. */
const IMBALANCE = { felt: 1e-6, refused: 1e-3 };

/** For each field, whether any constant can be added to it. */
export function floatingFields(residuals: Residuals): boolean[] {
  const { states, problem, closures } = residuals.system;
  const rates = problem.states.map(({ rate }) => rate);
  const fluxes = nodesOf(rates).flatMap((node) =>
    isApplied(node, 'derivative') ? node.operands[0] : [],
  );
  const roots = [...closures.flatMap((own) => own.residuals), ...rates, ...fluxes];
  const sampler = residuals.sampler([]);
  const vanishes = (factor: Expr): boolean =>
    factor === ZERO ||
    (!(factor.uses & Uses.field) &&
      !nodesOf([factor]).some((node) => isApplied(node, 'delta')) &&
      sampler.values(factor).every((value) => value === 0));
  return states.map(({ term }) => roots.every((root) => vanishes(partial(expand(root), term))));
}

/** Gives a floating field the mean 0, and checks that its sources balance. Gives the warnings. */
export function settleLevel(residuals: Residuals, state: State, field: number): string[] {
  const { problem, states } = residuals.system;
  const [own, { name }] = [state[field], states[field]];
  const weights = problem.axes.map((axis) => axis.basis.integration(axis));
  const size = problem.axes.reduce((total, { from, to }) => total * (to - from), 1);
  const mean = integralOf(own, weights).value / size;
  for (let p = 0; p < own.length; p++) own[p] -= mean;

  const [rates, scales] = [residuals.create(), residuals.lowOrder(state).scales[field]];
  residuals.evaluate(state, rates);
  const left = Math.abs(dot(scales, rates[field]));
  const without = state.map((values, f) => (f === field ? values.map(() => 0) : values.slice()));
  residuals.evaluate(without, rates);
  const share = left / Math.abs(dot(scales, rates[field].map(Math.abs))) || 0;
  const miss = `miss balancing by ${brief(100 * Math.min(share, 1), 2)}% of their size`;
  if (share > IMBALANCE.refused) {
    throw new SingularError(
      `there is no steady state: only derivatives of ${name} are given (pure Neumann or periodic ` +
        `conditions), and its sources and the fluxes through its faces ${miss}. Balance them, or fix ` +
        `${name} on a face. If they do balance, the grid is too coarse for them`,
    );
  }
  return share > IMBALANCE.felt
    ? [`The sources of ${name} and its fluxes ${miss} on this grid. That was taken off evenly.`]
    : [];
}
