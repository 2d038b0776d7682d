/** The degrees that a wall's polynomials can bear, which follow the kind of equation. */
import { partial } from '../../language/derivative.js';
import type { ParameterValues } from '../../language/evaluate.js';
import {
  apply,
  divide,
  type Expr,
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
import { orderOfField } from './checks.js';
import { carriesWaves, crossingsOf } from './crossings.js';
import type { Degrees } from './fits.js';

/** By the number of axes. A slope loses an order, so a quintic keeps the wall's error below that of the interior. */
const HIGHEST = [0, 0, 5, 4];
/** Higher degrees make the spectrum complex, and then waves grow. These still give fourth order, with a larger factor. */
const FOR_WAVES: Degrees = { slope: 3, value: 3, line: 3, gain: 10 };
/** More gives the spectrum imaginary parts, which cost `rkc2` most of its step. */
const FOR_STEPS = { line: 4, gain: 10 };
const FOR_SOLVES = { line: 5, gain: 30 };
/** Higher degrees would ring at a kink or a front. */
const FOR_ROUGH: Degrees = { slope: 1, value: 1, line: 4, gain: 30 };

/**
 * Where a reaction's fronts are a few cells wide, a high degree overshoots at a wall that gives the slope, and the
 * reaction feeds the overshoot. Above these Damköhler numbers of a cell, found with Turing patterns, it is 2 and then 1.
 */
const [SHARP, SHARPEST] = [1, 4];

/** Where a flow outweighs diffusion across a cell, a higher degree lets modes grow at a wall that gives the slope. */
const FOR_FLOWS = 3;

/** For each field with a nonlinear reaction, its rate over that of diffusion across a cell. */
function cellDamkohlers({ states }: Problem, spacings: readonly number[]): Expr[] {
  const axis = spacings.indexOf(Math.max(...spacings));
  return states.flatMap(({ state, expanded, role }) => {
    const diffusion = partial(expanded, field(state.name, raise(NO_ORDERS, axis, 2)));
    const reaction = replace(partial(expanded, state), (node) =>
      node.kind === 'field' && node.space.some(Boolean) ? ZERO : undefined,
    );
    if (role || state.time > 0 || diffusion === ZERO || fieldsOf(reaction).length === 0) return [];
    return apply('abs', divide(reaction, divide(diffusion, number(spacings[axis] ** 2))));
  });
}

export function degreesFor(
  problem: Problem,
  { lattice: { spacings }, kinds }: Cut,
  parameters: ParameterValues,
  isRough: boolean,
): Degrees {
  if (isRough) return FOR_ROUGH;
  const largestAtStart = (expressions: readonly Expr[]): number => {
    let most = 0;
    for (const expression of expressions.filter((own) => own !== ZERO)) {
      const values = sample(
        withInitialData(expression, problem),
        problem.axes,
        { parameters, time: problem.timing.start },
        problem.seed,
      );
      for (let node = 0; node < values.length; node++)
        if (kinds[node] === EVOLVED && values[node] > most && values[node] < Infinity)
          most = values[node];
    }
    return most;
  };
  const damkohler = largestAtStart(cellDamkohlers(problem, spacings));
  const forFronts = damkohler > SHARPEST ? 1 : damkohler > SHARP ? 2 : Infinity;
  if (carriesWaves(problem)) return { ...FOR_WAVES, slope: Math.min(FOR_WAVES.slope, forFronts) };
  const highest = HIGHEST[spacings.length];
  const flow = largestAtStart(
    problem.states.map(({ role }, state) => (role ? ZERO : crossingsOf(problem, state, spacings))),
  );
  const isStepped = problem.states.some(
    ({ state, role }) => !role && orderOfField(problem, state.name) > 0,
  );
  return {
    slope: Math.min(flow > 0 ? FOR_FLOWS : highest, forFronts),
    value: highest,
    ...(isStepped ? FOR_STEPS : FOR_SOLVES),
  };
}
