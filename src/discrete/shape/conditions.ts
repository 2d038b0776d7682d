/** Which condition sets each state on each face that a shape has on a grid. */
import { totalOrder } from '../../language/derivative.js';
import { type Expr, fieldsOf } from '../../language/expression.js';
import { stateName } from '../../model/formulas.js';
import { stateIndex } from '../../model/model.js';
import type { ShapeCondition } from '../../model/shape/conditions.js';
import { AT_WALL, type Cut } from '../../model/shape/cut.js';
import type { Foot } from '../../model/shape/figure.js';
import { onVelocity } from '../conditions.js';
import type { Problem } from '../problem.js';
import { checkPoles, orderOfEquation, orderOfField } from './checks.js';

/** A state's residuals, by the name of the face. A state that has none is extrapolated to the walls. */
export type Residuals = ReadonlyMap<string, Expr>;

/** One foot on each face that some node is set by. */
function facesOn({ kinds, feet }: Cut): Map<string, Foot> {
  const faces = new Map<string, Foot>();
  for (const [node, foot] of feet)
    if (kinds[node] === AT_WALL && !faces.has(foot.face)) faces.set(foot.face, foot);
  return faces;
}

const ONE_EACH =
  '. On a shape each field takes its own, so a flow with no slip is written in velocity and pressure';

/** Gives each condition a field of its own among those that it holds, by augmenting paths. */
function matched(
  conditions: readonly ShapeCondition[],
  fields: readonly string[],
): Map<string, ShapeCondition> {
  const taken = new Map<string, ShapeCondition>();
  const place = (condition: ShapeCondition, tried: Set<string>): boolean =>
    [condition.field, ...fieldsOf(condition.residual).map(({ name }) => name)].some((name) => {
      if (!fields.includes(name) || tried.has(name)) return false;
      tried.add(name);
      const holder = taken.get(name);
      return (!holder || place(holder, tried)) && Boolean(taken.set(name, condition));
    });
  for (const condition of conditions) {
    if (place(condition, new Set()) || condition.fromExact || condition.isPole) continue;
    const { entry, face, field } = condition;
    entry.fail(
      `surplus boundary condition: ${
        fields.includes(field)
          ? `${face} already has one on ${field}${fields.some((name) => !taken.has(name)) ? ONE_EACH : ''}`
          : `${field} has no second derivative in space, so it takes none`
      }`,
    );
  }
  return taken;
}

function checkTerms(problem: Problem, { residual, entry, face }: ShapeCondition): void {
  for (const term of fieldsOf(residual)) {
    if (stateIndex(problem, term) < 0)
      entry.fail(`a condition cannot use ${stateName(term)}, which the equations define`);
    if (totalOrder(term) > 1)
      entry.fail(`at ${face} a condition must be of lower order in space than the equation`);
  }
}

function cureFor({ flow }: Problem, name: string, face: string): string {
  return flow?.velocities.includes(name)
    ? `Give the velocity there, or "${face}: ${flow.pressure} = 0" if the flow passes freely`
    : `Add one, as in "${face}: ${name} = 0" or "${face}: ${name}_n = 0", or give one for all faces under "all"`;
}

/** For each state. */
export function residualsOf(problem: Problem, cut: Cut, warnings: Set<string>): Residuals[] {
  const { conditions } = problem.outline!;
  const faces = facesOn(cut);
  checkPoles(problem, new Set(faces.keys()));
  const fields = problem.fields.filter((name) => orderOfField(problem, name) === 2);
  const byFace = new Map(
    [...faces.keys()].map((face) => [
      face,
      matched(
        conditions.filter((own) => own.face === face),
        fields,
      ),
    ]),
  );
  for (const { face } of conditions.filter(
    (own) => !faces.has(own.face) && !own.fromAll && !own.isPole,
  ))
    warnings.add(
      `The face ${face} is no part of the shape's outline, so its conditions have no effect.`,
    );

  return problem.states.map(({ state: { name, time } }) => {
    const given = [...byFace].flatMap(([face, own]) =>
      own.has(name) ? [[face, own.get(name)!] as const] : [],
    );
    // A field whose own equation has no derivative, as a tissue that cells climb, needs no condition.
    const isNeeded =
      fields.includes(name) &&
      (orderOfEquation(problem, name) > 0 || given.some(([, { isPole }]) => !isPole));
    if (!isNeeded) return new Map();
    for (const [face, { at }] of faces) {
      if (!byFace.get(face)!.has(name))
        problem.entries.boundary.fail(
          `${name} has no condition on the face ${face}, which the shape has near ${cut.figure.describe(at)}. ` +
            cureFor(problem, name, face),
        );
    }
    for (const [, condition] of given) checkTerms(problem, condition);
    // A condition that holds the velocity itself, as an absorbing wall does, is not differentiated.
    const residuals = given.map(
      ([face, own]) => [face, time === 0 ? own.residual : onVelocity(problem, own, time)] as const,
    );
    return new Map(
      residuals.flatMap(([face, residual]) => (residual ? [[face, residual] as const] : [])),
    );
  });
}
