/** The conditions that act in a problem in time, checked against its grid. */
import { cancelled, termsOf } from '../language/chains.js';
import { inTime, linearForm, residualOf } from '../language/derivative.js';
import {
  type Expr,
  field,
  fieldsOf,
  isUniform,
  NO_ORDERS,
  number,
  ONE,
  product,
  rewrite,
  sum,
} from '../language/expression.js';
import type { Condition } from '../model/boundary.js';
import { countConditions } from '../model/counting.js';
import type { Face } from '../model/domain.js';
import {
  isSingularOn,
  pinned,
  typicalSize,
  valuesOnFace,
  withInitialData,
} from '../model/faces.js';
import { stateName } from '../model/formulas.js';
import { stateIndex } from '../model/model.js';
import { fieldOrder } from '../model/orders.js';
import type { WallCondition } from './flux/walls.js';
import type { Problem } from './problem.js';
import { withWallVorticity } from './wall-vorticity.js';

/** Across the side of a sector u_n is u_θ/r. Times r, its condition holds at the apex too. */
function upToApex({ residual, face }: Condition, problem: Problem): Expr {
  const scale = problem.coordinates?.scales[face.axis] ?? ONE;
  if (scale === ONE || !isSingularOn(residual, problem, face)) return residual;
  const terms = [...termsOf(residual, isUniform)];
  return sum(terms.map(([term, factor]) => cancelled(product([factor, scale, term]), ONE)));
}

function checked(condition: Condition, problem: Problem): Condition {
  const { face, entry } = condition;
  const { basis, from, to, name: axisName } = problem.axes[face.axis];
  const terms = fieldsOf(condition.residual);
  for (const term of condition.isDerived ? [] : terms) {
    if (stateIndex(problem, term) < 0)
      entry.fail(`a condition cannot use ${stateName(term)}, which the equations define`);
    const order = term.space[face.axis];
    if (
      order >= Math.max(1, fieldOrder(problem, term.name, face.axis)) ||
      order > basis.highestOrder
    ) {
      entry.fail(
        `at ${face.name} a condition must be of lower order in ${axisName} than the equation`,
      );
    }
  }
  const onFace = rewrite(upToApex(condition, problem), (node) =>
    node.kind === 'coordinate' && node.axis === face.axis
      ? number(face.side ? to : from)
      : undefined,
  );
  const form = linearForm(onFace, () => true);
  if (!form) return { ...condition, residual: onFace };
  const parts = [form.rest, ...form.coefficients.values()];
  for (const values of valuesOnFace(parts, problem, face, NaN, [problem.timing.start])) {
    if (!values.every(Number.isFinite)) entry.fail(`this condition is not finite at ${face.name}`);
    if (values.slice(1).every((value) => value === 0))
      entry.fail(`at ${face.name} the factors of this condition are all zero`);
  }
  return { ...condition, residual: residualOf(form) };
}

function refuseRepeats(conditions: readonly Condition[]): void {
  const seen = new Set<string>();
  for (const { residual, entry, face } of conditions) {
    const [term, ...others] = fieldsOf(residual);
    if (others.length > 0) continue;
    if (seen.has(`${face.name} ${term.id}`))
      entry.fail(`surplus boundary condition: ${face.name} already has one on this quantity`);
    seen.add(`${face.name} ${term.id}`);
  }
}

export const atTypicalStart = (expression: Expr, problem: Problem): Expr =>
  pinned(expression, problem, (term) => withInitialData(term, problem));

/** As a share of the axis. */
const OFF_POLE = 1e-3;

/** Whether a field's equation has no value on a face, as at the centre of a sphere. */
export function isSingular(problem: Problem, name: string, face: Face): boolean {
  // Where a pole meets the face, the nodes follow no equation.
  const poles = problem.coordinates?.poles.filter((pole) => pole.face.axis !== face.axis) ?? [];
  const domain = problem.domain.map((extent, axis) => {
    const [first, last] = [0, 1].map((side) =>
      Number(poles.some((pole) => pole.face.axis === axis && pole.face.side === side)),
    );
    const margin = OFF_POLE * (extent.to - extent.from);
    return { ...extent, from: extent.from + first * margin, to: extent.to - last * margin };
  });
  return problem.states.some(
    ({ state, expanded }) =>
      state.name === name &&
      isSingularOn(
        Number.isFinite(typicalSize(expanded, problem))
          ? expanded
          : atTypicalStart(expanded, problem),
        { ...problem, domain },
        face,
      ),
  );
}

export function conditionsOf(problem: Problem, warnings: Set<string>): Condition[] {
  const { axes } = problem;
  const given = countConditions(
    { ...problem, conditions: withWallVorticity(problem) },
    warnings,
    (axis) => (axes[axis].basis.fromPapers ? axes[axis].basis.name : undefined),
    (axis) => Boolean(axes[axis].basis.capturesShocks),
  );
  const conditions = given.map((condition) => checked(condition, problem));
  refuseRepeats(conditions);
  return conditions;
}

/** A velocity obeys its field's condition, differentiated in time, unless that needs a derivative that is no state. */
export function onVelocity(
  problem: Problem,
  { residual }: Pick<Condition, 'residual'>,
  times = 1,
): Expr | undefined {
  let rate = residual;
  for (let k = 0; k < times; k++) rate = inTime(rate, problem.timing.direction);
  const form = linearForm(rate, () => true);
  return fieldsOf(rate).every((term) => stateIndex(problem, term) >= 0)
    ? form
      ? residualOf(form)
      : rate
    : undefined;
}

/** Each condition, on its field and on that field's velocity. */
export const wallConditions = (
  problem: Problem,
  conditions: readonly Condition[],
): WallCondition[] =>
  conditions.flatMap((condition) => {
    const { face, residual } = condition;
    const onRates = [1, 2].flatMap((time) => {
      const state = field(condition.field, NO_ORDERS, time);
      const rate = stateIndex(problem, state) >= 0 && onVelocity(problem, condition, time);
      return rate ? { face, residual: rate, state } : [];
    });
    return [{ face, residual, state: field(condition.field) }, ...onRates];
  });
