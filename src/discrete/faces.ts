/** Looks at expressions on a face before any grid exists, for the checks at set-up. */
import { substituteFields } from '../language/derivative.js';
import { evaluator, lookUp } from '../language/evaluate.js';
import { type Expr, number, rewrite } from '../language/expression.js';
import type { Face } from '../model/boundary.js';
import { parameterValues } from '../model/constants.js';
import { stateName } from '../model/formulas.js';
import type { Problem } from '../model/problem.js';
import { field } from '../language/expression.js';
import { faceSamples } from './grid.js';

/** The expression with the initial data for its fields, and `random()` at its mean. */
export function withInitialData(expression: Expr, problem: Problem): Expr {
  const formulas = new Map(
    problem.states.map(({ state, initial }) => [
      stateName(state),
      rewrite(initial.formula, (node) => {
        if (node.kind === 'time') return number(problem.timing.start);
        return node.kind === 'random' ? number(0.5) : undefined;
      }),
    ]),
  );
  const renamed = rewrite(expression, (node) => {
    if (node.kind === 'random') return number(0.5);
    return node.kind === 'field' ? field(stateName(node), node.space) : undefined;
  });
  return substituteFields(renamed, formulas);
}

/** A few times spread over the run. */
const sampleTimes = ({ timing: { start, end } }: Problem): number[] =>
  [0, 0.13, 0.37, 0.61, 0.83, 1].map((share) => start + share * (end - start));

/** One list of values for each sampled point and time. Fields count as `fieldValue`. */
export function valuesOnFace(
  expressions: readonly Expr[],
  problem: Problem,
  face: Face,
  times = sampleTimes(problem),
  fieldValue = NaN,
): number[][] {
  const evaluateAll = evaluator(expressions);
  const parameters = parameterValues(problem.parameters);
  return faceSamples(problem.axes, face).flatMap((at) =>
    times.map((time) => {
      const known = lookUp({ parameters, time, at });
      return evaluateAll((leaf) =>
        leaf.kind === 'field' || leaf.kind === 'random' ? fieldValue : known(leaf),
      );
    }),
  );
}
