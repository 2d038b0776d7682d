/**
 * The degree that a wall's polynomials can bear. Where a reaction makes fronts only a few cells wide, a high one
 * overshoots at a wall that gives the slope, and the reaction then feeds the overshoot.
 */
import { partial } from '../../language/derivative.js';
import type { ParameterValues } from '../../language/evaluate.js';
import {
  apply,
  divide,
  field,
  fieldsOf,
  NO_ORDERS,
  number,
  raise,
  replace,
  ZERO,
} from '../../language/expression.js';
import { withInitialData } from '../../model/faces.js';
import { type Cut, EVOLVED } from '../../model/shape/cut.js';
import type { Problem } from '../problem.js';
import { sample } from '../sample.js';

/** Above these Damköhler numbers of a cell the degree is 2, and then 1. They were found with Turing patterns. */
const [SHARP, SHARPEST] = [1, 4];

/** The largest rate of a nonlinear reaction at the start, over that of diffusion across a cell. */
function cellDamkohler(
  problem: Problem,
  { lattice, kinds }: Cut,
  parameters: ParameterValues,
): number {
  const { spacings } = lattice;
  const axis = spacings.indexOf(Math.max(...spacings));
  let most = 0;
  for (const { state, expanded, role } of problem.states) {
    const diffusion = partial(expanded, field(state.name, raise(NO_ORDERS, axis, 2)));
    const reaction = replace(partial(expanded, state), (node) =>
      node.kind === 'field' && node.space.some(Boolean) ? ZERO : undefined,
    );
    if (role || state.time > 0 || diffusion === ZERO || fieldsOf(reaction).length === 0) continue;
    const ratio = divide(reaction, divide(diffusion, number(spacings[axis] ** 2)));
    const values = sample(
      withInitialData(apply('abs', ratio), problem),
      problem.axes,
      { parameters, time: problem.timing.start },
      problem.seed,
    );
    for (let node = 0; node < values.length; node++)
      if (kinds[node] === EVOLVED && values[node] > most && values[node] < Infinity)
        most = values[node];
  }
  return most;
}

/** It is not limited on a grid that resolves the reactions. */
export function slopeDegreeFor(
  problem: Problem,
  cut: Cut,
  parameters: ParameterValues,
): number | undefined {
  const damkohler = cellDamkohler(problem, cut, parameters);
  return damkohler > SHARPEST ? 1 : damkohler > SHARP ? 2 : undefined;
}
