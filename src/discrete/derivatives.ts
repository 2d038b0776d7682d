/** The derivatives that some expressions need, each as one operator along one axis. */
import { type Expr, field, type FieldExpr, fieldsOf, raise } from '../language/expression.js';
import type { Problem } from '../model/problem.js';
import type { Clamps } from '../weights/basis.js';
import type { FaceData } from './boundary.js';
import { type Closure, stateIndex } from './closure.js';
import { dampingOperator } from './damping.js';
import { type LineOperator, lineOperator } from './operator.js';
import { type HeldOrders, spectralRadius } from './radius.js';

/** One operator applied to a state or, for a mixed derivative, to an `inner` one. */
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

export type Operators = (axis: number, order: number, clamps: Clamps) => LineOperator;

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

/** Builds each of a problem's operators once. */
export const operatorsOf = ({ axes }: Problem): Operators =>
  memoised((axis: number, order: number, clamps: Clamps) =>
    lineOperator(axes[axis], order, clamps),
  );

/** The leading orders of a closure's conditions; a Robin condition counts as either kind. */
function heldOrders(closure: Closure | undefined, pick: (...orders: number[]) => number): number[] {
  if (!closure) return [];
  const held = closure.value ? [0] : [];
  for (const { coefficients } of closure.solved) {
    const orders = [...coefficients.keys()].map((term) => term.space[closure.face.axis]);
    const free = orders.filter((order) => !held.includes(order));
    if (free.length > 0) held.push(pick(...free));
  }
  return held;
}

/** Each once, inner ones first. */
export function derivativesOf(
  roots: readonly Expr[],
  problem: Problem,
  operators: Operators,
  closures: readonly Closure[] = [],
  givenSlopes: readonly FaceData[] = [],
  dampers: ReadonlySet<FieldExpr> = new Set(),
): Derivative[] {
  const radiusFor = memoised((axis: number, order: number, clamps: Clamps, held: HeldOrders) =>
    spectralRadius(problem.axes[axis], operators(axis, order, clamps), clamps, held),
  );
  const derivatives = new Map<FieldExpr, Derivative>();
  const derivativeFor = (term: FieldExpr): Derivative | undefined => {
    const axis = term.space.findLastIndex(Boolean);
    if (axis < 0 || derivatives.has(term)) return derivatives.get(term);
    const [state, order] = [stateIndex(problem, term), term.space[axis]];
    if (dampers.has(term)) {
      const operator = dampingOperator(problem.axes[axis].nodes.length);
      return derivatives
        .set(term, { term, state, axis, operator, slopes: [-1, -1], radius: 1 })
        .get(term);
    }
    const inner = derivativeFor(field(term.name, raise(term.space, axis, -order), term.time));
    const bySide = <Value>(at: (closure: Closure | undefined) => Value): [Value, Value] =>
      [0, 1].map((side) =>
        at(closures.find((c) => c.state === state && c.face.axis === axis && c.face.side === side)),
      ) as [Value, Value];
    // The given slopes are the state's own, so they do not clamp an outer derivative.
    const clamps = bySide((closure) => !inner && closure?.slope !== undefined);
    const slopes = bySide((closure) =>
      givenSlopes.findIndex((s) => !inner && s.state === state && s.face === closure?.face),
    );
    const held = [Math.max, Math.min].map((pick) => bySide((closure) => heldOrders(closure, pick)));
    const own = Math.max(...held.map((orders) => radiusFor(axis, order, clamps, orders)));
    const operator = operators(axis, order, clamps);
    derivatives.set(term, {
      term,
      state,
      inner,
      axis,
      operator,
      slopes,
      radius: own * (inner?.radius ?? 1),
    });
    return derivatives.get(term);
  };
  fieldsOf(...roots).forEach(derivativeFor);
  return [...derivatives.values()];
}
