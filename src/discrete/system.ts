/** A problem as line operators, pointwise terms and boundary rows. It knows no backend. */
import { InputError } from '../errors.js';
import { type Expr, field, type FieldExpr, fieldsOf, raise } from '../language/expression.js';
import { stateName } from '../problem/formulas.js';
import type { Problem } from '../problem/problem.js';
import type { Clamps } from '../weights/basis.js';
import { type Boundary, boundaryOf, evolvedBox } from './boundary.js';
import { type Closure, closuresOf, stateIndex } from './closure.js';
import { orderAlong } from './counting.js';
import { type Box, type Shape, shapeOf } from './grid.js';
import { type LineOperator, lineOperator, UNCLAMPED } from './operator.js';
import { type HeldOrders, spectralRadius } from './radius.js';
import { regroup } from './regroup.js';
import { type Watch, watchesOf } from './watches.js';

export interface State {
  /** `u`, or `u_t` for a velocity. */
  readonly name: string;
  readonly term: FieldExpr;
  readonly rate: Expr;
  readonly evolved: Box;
}

/** One operator applied along one axis, to a state or, for a mixed derivative, to an `inner` one. */
export interface Derivative {
  readonly term: FieldExpr;
  readonly state: number;
  readonly inner?: Derivative;
  readonly axis: number;
  readonly operator: LineOperator;
  /** For each end, its place in `Boundary.slopes`, or −1. */
  readonly slopes: readonly [number, number];
  readonly radius: number;
}

export interface DiscreteSystem {
  readonly problem: Problem;
  readonly shape: Shape;
  readonly states: readonly State[];
  /** Each once, inner ones first. */
  readonly derivatives: readonly Derivative[];
  readonly closures: readonly Closure[];
  readonly boundary: Boundary;
  readonly watches: readonly Watch[];
  readonly warnings: readonly string[];
}

/** Every expression that the boundary passes evaluate. */
export const boundaryExpressions = ({ values, slopes, solves }: Boundary): Expr[] => [
  ...[...values, ...slopes].map(({ value }) => value),
  ...solves.flatMap(({ equations }) =>
    equations.flatMap(({ terms, right }) => [right, ...terms.map((term) => term.coefficient)]),
  ),
];

function memoised<Arguments extends unknown[], Result>(
  make: (...parts: Arguments) => Result,
): (...parts: Arguments) => Result {
  const results = new Map<string, Result>();
  return (...parts) => {
    const key = JSON.stringify(parts);
    if (!results.has(key)) results.set(key, make(...parts));
    return results.get(key)!;
  };
}

/** The leading orders of a closure's conditions; a Robin condition counts as either kind. */
function heldOrders(closure: Closure | undefined, pick: (...orders: number[]) => number): number[] {
  if (!closure) return [];
  const held = closure.value ? [0] : [];
  for (const { coefficients } of closure.solved) {
    let order = pick(...[...coefficients.keys()].map((term) => term.space[closure.face.axis]));
    while (held.includes(order)) order++;
    held.push(order);
  }
  return held;
}

function checkOrders(problem: Problem): void {
  for (const { rate, entry } of problem.states) {
    for (const term of fieldsOf(rate)) {
      problem.axes.forEach(({ basis, name, nodes }, axis) => {
        const order = term.space[axis];
        if (order > basis.highestOrder) {
          entry.fail(
            `the basis ${basis.name} has derivatives up to order ${basis.highestOrder}, ` +
              `but this equation needs order ${order} along ${name}`,
          );
        }
        if (order >= nodes.length) {
          const reason = `too few points: order ${order} along ${name} needs at least ${order + 1}`;
          throw new InputError(reason, problem.places.points);
        }
      });
    }
  }
}

export function discretise(problem: Problem): DiscreteSystem {
  const { axes } = problem;
  checkOrders(problem);
  const warnings = new Set(problem.warnings);
  axes.forEach((line, axis) => {
    const order = Math.max(...problem.fields.map((name) => orderAlong(problem, name, axis)));
    const caution = order > 0 && line.basis.caution(line, order);
    if (caution) warnings.add(caution);
  });
  const closures = closuresOf(problem, warnings);
  const operatorFor = memoised((axis: number, order: number, clamps: Clamps) =>
    lineOperator(axes[axis], order, clamps),
  );
  const radiusFor = memoised((axis: number, order: number, clamps: Clamps, held: HeldOrders) =>
    spectralRadius(axes[axis], operatorFor(axis, order, clamps), clamps, held),
  );
  const boundary = boundaryOf(problem, closures, (axis, order) =>
    operatorFor(axis, order, UNCLAMPED),
  );

  const derivatives = new Map<FieldExpr, Derivative>();
  const derivativeFor = (term: FieldExpr): Derivative | undefined => {
    const axis = term.space.findLastIndex(Boolean);
    if (axis < 0 || derivatives.has(term)) return derivatives.get(term);
    const [state, order] = [stateIndex(problem, term), term.space[axis]];
    const inner = derivativeFor(field(term.name, raise(term.space, axis, -order), term.time));
    const bySide = <Value>(at: (closure: Closure | undefined) => Value): [Value, Value] =>
      [0, 1].map((side) =>
        at(closures.find((c) => c.state === state && c.face.axis === axis && c.face.side === side)),
      ) as [Value, Value];
    // The given slopes are the state's own, so they do not clamp an outer derivative.
    const clamps = bySide((closure) => !inner && closure?.slope !== undefined);
    const slopes = bySide((closure) =>
      boundary.slopes.findIndex((s) => !inner && s.state === state && s.face === closure?.face),
    );
    const radii = [Math.max, Math.min].map((pick) =>
      radiusFor(
        axis,
        order,
        clamps,
        bySide((closure) => heldOrders(closure, pick)),
      ),
    );
    const radius = Math.max(...radii) * (inner?.radius ?? 1);
    const operator = operatorFor(axis, order, clamps);
    derivatives.set(term, { term, state, inner, axis, operator, slopes, radius });
    return derivatives.get(term);
  };

  const rates = regroup(problem.states.map(({ rate }) => rate));
  fieldsOf(...rates).forEach(derivativeFor);
  const states = problem.states.map(({ state }, index) => ({
    name: stateName(state),
    term: state,
    rate: rates[index],
    evolved: evolvedBox(problem, closures, index),
  }));
  return {
    problem,
    shape: shapeOf(axes),
    states,
    derivatives: [...derivatives.values()],
    closures,
    boundary,
    watches: watchesOf(problem),
    warnings: [...warnings],
  };
}
