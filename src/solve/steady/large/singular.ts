/** Linear problems with many solutions or none. An iteration could settle on some state without a word. */
import { coefficientsOf } from '../../../discrete/linear-part.js';
import { brief } from '../../../errors.js';
import { totalOrder } from '../../../language/derivative.js';
import { fieldsOf } from '../../../language/expression.js';
import { SingularError } from '../../../linalg/conditioning.js';
import { dot, largest } from '../../../linalg/rows.js';
import type { Vector } from '../../linear/vectors.js';
import type { BoundaryValue } from './boundary-value.js';
import { multigridInverse } from './preconditioners.js';
import type { Residuals, State } from './residuals.js';

/** The share of an even source that may be left over. */
const UNBALANCED = 1e-3;
/** A load below this share of the terms that it balances is lost in their rounding. */
const RESONANT = 1e-11;

const singular = (sign: string, advice: string): SingularError =>
  new SingularError(
    `the problem is singular: it has a nonzero solution with no load (${sign}), so there is no solution or there are many. ${advice}`,
  );

/** Where no face gives a value, a flow or an exchange may keep all that it holds. It then cannot balance an even source. */
export async function requireOutlet(
  residuals: Residuals,
  { floating, newton }: BoundaryValue,
): Promise<void> {
  const { closures, problem } = residuals.system;
  const isHeld = (state: number): boolean =>
    floating[state] || closures.some((own) => own.state === state && own.value);
  const onlyDiffuses = problem.states.every(({ state, expanded }) =>
    fieldsOf(expanded).every((term) => term.name === state.name && totalOrder(term) !== 1),
  );
  if (onlyDiffuses || floating.every((_, state) => isHeld(state))) return;
  const [trial, rates, zero] = [residuals.create(), residuals.create(), residuals.create()];
  const lowOrder = residuals.lowOrder(trial);
  const [{ scales }, inverse] = [lowOrder, multigridInverse(lowOrder, floating)];
  residuals.evaluate(trial, zero);
  // It is as large as the problem's own sources, so that their rounding does not hide it.
  const sources = zero.map((own, f) => (isHeld(f) ? 0 : largest(own) || 1));
  const evaluate = (target: State): void => {
    residuals.evaluate(trial, target);
    target.forEach((own, f) => {
      for (let p = 0; p < own.length; p++)
        if (scales[f][p] !== 0) own[p] += sources[f] - zero[f][p];
    });
  };
  const residual = async (target: Vector): Promise<void> => {
    await residuals.pause();
    evaluate(target as State);
    inverse(target as State);
  };
  await newton.solve(
    { unknowns: trial, isLinear: true, residual },
    { tolerance: 1e-10, mostIterations: 400 },
  );
  evaluate(rates);
  const left = Math.max(
    ...scales.map((own, f) =>
      isHeld(f) ? 0 : Math.abs(dot(own, rates[f]) / (sources[f] * own.reduce((a, b) => a + b))),
    ),
  );
  if (left < UNBALANCED) return;
  throw singular(
    `an even source leaves a relative residual of ${brief(left, 2)}`,
    'Look for a level or a rigid motion left free, and fix a value on a face',
  );
}

/** At a resonance the solution grows until rounding in its own terms balances the load. */
export function requireOffResonance(residuals: Residuals, [own, other]: State): void {
  const { system, parameters } = residuals;
  const [{ state, expanded }] = system.problem.states;
  if (other || !fieldsOf(expanded).includes(state)) return;
  const [loads] = residuals.create();
  residuals.evaluate(residuals.create(), [loads]);
  const coefficients = coefficientsOf(system, expanded, { environment: { parameters, time: 0 } });
  const values = coefficients.find(({ term }) => term === state)?.values ?? 0;
  let [terms, load] = [0, 0];
  own.forEach((value, p) => {
    const factor = typeof values === 'number' ? values : values[p];
    if (factor > 0 && factor < Infinity) terms += factor * value * value;
    load += Math.abs(value * loads[p]);
  });
  if (load >= RESONANT * terms) return;
  throw singular(
    `the load is ${brief(load / terms, 2)} of the terms that it balances`,
    'Look for a parameter at an eigenvalue (resonance)',
  );
}
