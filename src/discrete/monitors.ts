/** Pointwise quantities whose largest size a backend reports, to guide the step. */
import { partial } from '../language/derivative.js';
import {
  apply,
  type Expr,
  type FieldExpr,
  fieldsOf,
  negate,
  ZERO,
} from '../language/expression.js';
import type { Problem } from '../model/problem.js';
import { regroup } from './regroup.js';

export interface Monitor {
  /** The state over whose evolved nodes it is taken. */
  readonly state: number;
  readonly term: FieldExpr;
  /**
   * `factor` is the derivative of the state's rate by `term`. `backward` is the part of that factor
   * with the sign that makes the problem ill-posed, as in negative diffusion.
   */
  readonly kind: 'factor' | 'backward';
  readonly expression: Expr;
}

export const totalOrder = ({ space }: FieldExpr): number => space[0] + space[1] + space[2];

export function monitorsOf({ states }: Problem): Monitor[] {
  const monitors = states.flatMap(({ state: own, rate, entry, massMatrix }, state) => {
    const terms = fieldsOf(rate);
    const highest = Math.max(0, ...terms.map(totalOrder));
    return terms.flatMap((term): Monitor[] => {
      const factor = entry.blame(() => partial(rate, term));
      if (factor === ZERO) return [];
      const monitor: Monitor = { state, term, kind: 'factor', expression: factor };
      const leads = highest > 0 && highest % 2 === 0 && term.space.includes(highest);
      const isAlone = terms.every(
        (other) => other.name === own.name || totalOrder(other) < highest,
      );
      if (!leads || !isAlone || massMatrix) return [monitor];
      const wrongSign = apply('max', highest % 4 === 2 ? negate(factor) : factor, ZERO);
      return [monitor, { state, term, kind: 'backward', expression: wrongSign }];
    });
  });
  const expressions = regroup(monitors.map(({ expression }) => expression));
  return monitors.map((monitor, index) => ({ ...monitor, expression: expressions[index] }));
}
