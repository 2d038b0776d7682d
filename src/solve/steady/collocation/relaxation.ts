/**
 * Pseudo-transient continuation (Kelley and Keyes, 1998): backward Euler steps of the diffusion
 * problem that has these equations as its steady state. It passes the folds that stop Newton's method.
 */
import { partial, totalOrder } from '../../../language/derivative.js';
import { fieldsOf } from '../../../language/expression.js';
import { combine, type SparseRows } from '../../../linalg/sparse.js';
import { newton, type System } from '../newton.js';
import type { Collocation } from './system.js';

/** The first and the last inverse step, in units of the rate of diffusion across the domain. */
const RATES = { first: 1e3, last: 0.1 };
const MAX_STEPS = 80;
const NEWTON_STEPS = 12;

/** One entry for each row of an equation of even order: its leading factor, with the sign that damps. */
function massOf(system: Collocation, state: Float64Array): SparseRows {
  const { problem, mesh, rows } = system;
  const sampler = system.sampler(state);
  const length = Math.min(...mesh.spans.map(({ from, to }) => to - from));
  const leading = problem.equations.map(({ residual }) => {
    const [term] = fieldsOf(residual).sort((a, b) => totalOrder(b) - totalOrder(a));
    const order = totalOrder(term);
    const scale = order > 0 && order % 2 === 0 ? (-1) ** (order / 2) / length ** order : 0;
    return { term, scale, factors: sampler.values(partial(residual, term)) };
  });
  return rows.map(([{ statement, node }, other]) => {
    const own = leading[problem.equations.findIndex(({ entry }) => entry === statement.entry)];
    const weights = own && !other ? [own.scale * own.factors[node]] : [];
    return { start: own ? system.offset(own.term) + node : 0, weights: Float64Array.from(weights) };
  });
}

/** A state near the one that the flow from `start` settles on, if it can be followed that far. */
export function relaxed(system: Collocation, start: Float64Array): Float64Array | undefined {
  let [state, rate] = [start, RATES.first];
  for (let step = 0; step < MAX_STEPS && rate >= RATES.last; step++) {
    const [old, mass] = [state, massOf(system, state)];
    const implicit: System = {
      fieldCount: system.fieldCount,
      factoring: system.factoring,
      residual: (unknowns) =>
        system.residual(unknowns).map((value, i) => {
          const { start: j, weights } = mass[i];
          return value + rate * (weights[0] ?? 0) * (unknowns[j] - old[j]);
        }),
      jacobian: (unknowns) => combine([system.jacobian(unknowns), mass], [1, rate]),
      restrained: (from, to) => system.restrained(from, to),
      spend: () => system.spend(),
    };
    const outcome = newton(implicit, state, 'damped', NEWTON_STEPS);
    if (outcome.kind === 'solved') [state, rate] = [outcome.unknowns, rate / 2];
    else if ((rate *= 6) > 1e4 * RATES.first) return undefined;
  }
  return state;
}
