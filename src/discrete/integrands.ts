import { field, ZERO } from '../language/expression.js';
import type { Problem } from '../model/problem.js';
import { derivativesOf, operatorsOf } from './derivatives.js';
import { regroup } from './regroup.js';
import type { DiscreteSystem } from './system.js';

/**
 * The diagnostics' integrands as the rates of a system without boundary conditions, so that a
 * backend evaluates them with the kernels that it has. Its first states are the problem's own.
 */
export function integrandSystem({ problem, shape, states }: DiscreteSystem): DiscreteSystem {
  const integrands = regroup(problem.diagnostics.map(({ integrand }) => integrand));
  const whole = { from: [0, 0, 0], to: shape } as const;
  return {
    problem: { ...problem, exact: new Map() } satisfies Problem,
    shape,
    states: Array.from({ length: Math.max(states.length, integrands.length) }, (_, k) => ({
      ...(states[k] ?? { name: '', term: field('') }),
      rate: integrands[k] ?? ZERO,
      evolved: whole,
    })),
    derivatives: derivativesOf(integrands, problem, operatorsOf(problem)),
    closures: [],
    boundary: { values: [], solves: [], slopes: [] },
    massMatrices: [],
    monitors: [],
    warnings: [],
  };
}
