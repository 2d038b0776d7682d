/** Decides how each boundary condition is imposed: as a value, as a spline's slope, or by a solve. */
import { inTime, linearForm, type LinearForm, substituteFields } from '../language/derivative.js';
import {
  add,
  apply,
  divide,
  type Expr,
  field,
  type FieldExpr,
  fieldsOf,
  multiply,
  negate,
  NO_ORDERS,
  number,
  ONE,
  raise,
  rewrite,
  subtract,
  sum,
  Uses,
} from '../language/expression.js';
import { type Condition, type Face, facesOf } from '../model/boundary.js';
import { stateName } from '../model/formulas.js';
import type { Problem } from '../model/problem.js';
import { spacing } from '../weights/nodes.js';
import { conditionsOn, inwardSpeed, orderAlong } from './counting.js';
import { valuesOnFace } from './faces.js';

/** What holds for one state on one face. Expressions may use the states' values on the face. */
export interface Closure {
  readonly state: number;
  readonly face: Face;
  /** Assigned to the end node. */
  readonly value?: Expr;
  /** The derivative along the axis, to which the spline is clamped; the end node evolves. */
  readonly slope?: Expr;
  /** Each is solved for one more node, counting inwards. */
  readonly solved: readonly LinearForm[];
  /** All that holds here, and the same as the user wrote it; a velocity has none of the latter. */
  readonly forms: readonly LinearForm[];
  readonly conditions: readonly Condition[];
}

/** Beyond this ratio of the value's term to the slope's, per spacing, clamping would be stiff. */
const STIFFEST_ROBIN = 4;

export const stateIndex = ({ states }: Problem, { name, time }: FieldExpr): number =>
  states.findIndex(({ state }) => state.name === name && state.time === time);

export const residualOf = ({ coefficients, rest }: LinearForm): Expr =>
  add(sum([...coefficients].map(([term, factor]) => multiply(factor, term))), rest);

function solveFor(term: FieldExpr, { coefficients, rest }: LinearForm): Expr {
  const others = new Map([...coefficients].filter(([other]) => other !== term));
  return divide(negate(residualOf({ coefficients: others, rest })), coefficients.get(term)!);
}

function checked(condition: Condition, problem: Problem): Condition {
  const { face, entry } = condition;
  const { basis, nodes, name: axisName } = problem.axes[face.axis];
  for (const term of condition.coefficients.keys()) {
    const order = term.space[face.axis];
    if (stateIndex(problem, term) < 0) {
      entry.fail(`a condition cannot use ${stateName(term)}, which the equations define`);
    }
    if (term.space.some((count, axis) => count > 0 && axis !== face.axis)) {
      entry.fail(`at ${face.name} a condition can only have derivatives along ${axisName}`);
    }
    const bound = Math.max(1, orderAlong(problem, term.name, face.axis));
    if (order >= bound || order > basis.highestOrder) {
      entry.fail(
        `at ${face.name} a condition must be of lower order in ${axisName} than the equation`,
      );
    }
  }
  const onFace = (expression: Expr): Expr =>
    rewrite(expression, (node) =>
      node.kind === 'coordinate' && node.axis === face.axis
        ? number(nodes[face.side * (nodes.length - 1)])
        : undefined,
    );
  const form = linearForm(onFace(residualOf(condition)), () => true)!;
  const factors = [...form.coefficients.values()];
  for (const values of valuesOnFace([form.rest, ...factors], problem, face, [
    problem.timing.start,
  ])) {
    if (!values.every(Number.isFinite)) entry.fail(`this condition is not finite at ${face.name}`);
    if (values.slice(1).every((value) => value === 0)) {
      entry.fail(`at ${face.name} the factors of this condition are all zero`);
    }
  }
  return { ...condition, ...form };
}

function canClamp(problem: Problem, state: FieldExpr, face: Face, form: LinearForm): boolean {
  const axis = problem.axes[face.axis];
  const slope = field(state.name, raise(NO_ORDERS, face.axis), state.time);
  const derivatives = [...form.coefficients.keys()].filter((term) => term.space[face.axis] > 0);
  if (!axis.basis.clampedDerivative || !axis.uniform) return false;
  if (orderAlong(problem, state.name, face.axis) !== 2) return false;
  if (problem.timing.boundary === 'step') return false;
  if (problem.states.some((other) => other.state.name === state.name && other.massMatrix))
    return false;
  if (derivatives.length !== 1 || derivatives[0] !== slope) return false;
  const factors = [slope, state].map((term) => form.coefficients.get(term) ?? number(0));
  const rates = problem.states.filter((s) => s.state.name === state.name).map(({ rate }) => rate);
  // The end node follows the equation, so that must hold there: u_x/x at x = 0 does not.
  return valuesOnFace([...factors, ...rates], problem, face, undefined, 0.7).every(
    ([ofSlope, ofValue, ...rest]) =>
      Math.abs(ofValue) * spacing(axis) < STIFFEST_ROBIN * Math.abs(ofSlope) &&
      rest.every(Number.isFinite),
  );
}

/** For plain advection, data act only where and while the flow comes in. */
function whereInflowing(value: Expr, problem: Problem, state: FieldExpr, face: Face): Expr {
  if (orderAlong(problem, state.name, face.axis) !== 1 || state.time > 0) return value;
  const terms = fieldsOf(problem.states[stateIndex(problem, state)].rate);
  if (terms.some((term) => term.name !== state.name && term.space[face.axis] > 0)) return value;
  const speed = inwardSpeed(problem, state.name, state.name, face);
  if (fieldsOf(speed).some((term) => term.space.some(Boolean))) return value;
  if (speed.uses & Uses.random) return value;
  const fastest = apply('max', speed, substituteFields(speed, new Map([[state.name, value]])));
  const inflow = apply('step', fastest);
  return add(multiply(inflow, value), multiply(subtract(ONE, inflow), state));
}

function close(
  problem: Problem,
  index: number,
  face: Face,
  forms: readonly LinearForm[],
  conditions: readonly Condition[],
): Closure {
  const { state } = problem.states[index];
  const base = { state: index, face, forms, conditions };
  if (forms.length === 1 && canClamp(problem, state, face, forms[0])) {
    const slope = field(state.name, raise(NO_ORDERS, face.axis), state.time);
    return { ...base, slope: solveFor(slope, forms[0]), solved: [] };
  }
  const given = forms.find(
    ({ coefficients }) => coefficients.size === 1 && coefficients.has(state),
  );
  const value = given && whereInflowing(solveFor(state, given), problem, state, face);
  return { ...base, value, solved: forms.filter((form) => form !== given) };
}

/** A velocity obeys its field's conditions, differentiated in time. */
function velocityForms(
  problem: Problem,
  name: string,
  conditions: readonly Condition[],
): LinearForm[] {
  const isDifferentiated = fieldsOf(...problem.states.map(({ rate }) => rate)).some(
    (term) => term.name === name && term.time === 1 && term.space.some(Boolean),
  );
  return conditions.flatMap((condition) => {
    const form = linearForm(inTime(residualOf(condition)), () => true)!;
    if ([...form.coefficients.keys()].every((term) => stateIndex(problem, term) >= 0))
      return [form];
    if (!isDifferentiated) return [];
    return condition.entry.fail(`this condition gives none for ${name}_t, which needs one too`);
  });
}

function refuseRepeats(conditions: readonly Condition[]): void {
  conditions.forEach(({ coefficients, entry, face }, index) => {
    const [term] = coefficients.keys();
    const isSame = (other: Condition): boolean =>
      other.coefficients.size === 1 && other.coefficients.has(term);
    if (coefficients.size === 1 && conditions.slice(0, index).some(isSame)) {
      entry.fail(`surplus boundary condition: ${face.name} already has one on this quantity`);
    }
  });
}

export function closuresOf(problem: Problem, warnings: Set<string>): Closure[] {
  const faces = facesOf(problem.axes).filter((face) => !problem.axes[face.axis].periodic);
  return faces.flatMap((face) => {
    const all = conditionsOn(problem, face, warnings).map((c) => checked(c, problem));
    refuseRepeats(all);
    return problem.states.map(({ state }, index) => {
      const own = all.filter((condition) => condition.field === state.name);
      // An absorbing condition that cannot clamp must set the velocity: solved for the value, it grows.
      const isClamped = own.length === 1 && canClamp(problem, field(state.name), face, own[0]);
      const onVelocity = own.filter(
        ({ coefficients }) => !isClamped && coefficients.has(field(state.name, NO_ORDERS, 1)),
      );
      const onValue = own.filter((condition) => !onVelocity.includes(condition));
      return state.time === 0
        ? close(problem, index, face, onValue, own)
        : close(
            problem,
            index,
            face,
            [...onVelocity, ...velocityForms(problem, state.name, onValue)],
            [],
          );
    });
  });
}
