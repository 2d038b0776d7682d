/** First guesses on a large grid. */
import { InputError, NumericalError } from '../../../errors.js';
import type { Equilibrium } from '../../../model/model.js';
import { FURTHER_LEVELS, isLinear as isLinearStatement } from '../collocation/boundary-value.js';
import type { Solution } from '../solver.js';
import type { Setting } from './boundary-value.js';
import type { Residuals, State } from './residuals.js';
import { restrain } from './restraint.js';

export function stateOf({ system }: Residuals, shape: Solution['shape']): Float64Array[] {
  const fields = shape(system.problem.axes.map(({ nodes }) => nodes));
  return system.states.map(({ name }) => fields[name].slice());
}

/**
 * Each is made only when the last has failed. `small` solves on a small grid by the direct method,
 * which has more ways to find a solution, and puts both sizes of grid on one branch.
 */
export function* startsFor(
  { guess }: Equilibrium,
  residuals: Residuals,
  { isLinear, guards }: Setting,
  near: Solution | undefined,
  small: () => Solution,
): Generator<State> {
  const sampler = residuals.sampler([]);
  const given = (): State => residuals.system.states.map(({ initial }) => sampler.values(initial));
  // From another grid's solution, a nearly singular problem would seem solved at once, and to agree with it.
  if (isLinear) return yield residuals.create();
  // Between its nodes a solution can swing across a pole.
  const from = ({ shape }: Solution): State => {
    const state = stateOf(residuals, shape);
    restrain(residuals, guards, given(), state);
    return state;
  };
  if (near) return yield from(near);
  if (guess.size > 0) yield given();
  let solved: Solution | undefined;
  try {
    solved = small();
  } catch (error) {
    if (!(error instanceof NumericalError || error instanceof InputError)) throw error;
  }
  if (solved) yield from(solved);
  if (guess.size > 0) return;
  yield given();
  const isRadiating = residuals.system.closures.some(({ conditions }) =>
    conditions.some((condition) => !isLinearStatement(condition)),
  );
  if (isRadiating) yield residuals.create().map((own) => own.fill(FURTHER_LEVELS[0]));
}
