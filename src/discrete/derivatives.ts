/** Derivatives of the states by the weights of their bases, each as one operator along one axis. */
import { totalOrder } from '../language/derivative.js';
import {
  type Expr,
  field,
  type FieldExpr,
  fieldsOf,
  raise,
  replace,
} from '../language/expression.js';
import type { Axis } from '../model/grid.js';
import { stateIndex } from '../model/model.js';
import type { Clamps } from '../weights/basis.js';
import type { FaceData } from './boundary.js';
import { type Closure, closuresAlong } from './closure.js';
import { memoised } from '../memo.js';
import { isSingularAt } from './poles/places.js';
import { withRayLimit } from './poles/rings.js';
import type { Poles } from './poles/poles.js';
import { lineOperator, type Operators } from './operator.js';
import type { Problem } from './problem.js';
import { type HeldOrders, spectralRadius } from './radius.js';
import { lineProduct } from './stencils.js';

/** Builds each of a grid's operators once. */
export const operatorsOf = (axes: readonly Axis[]): Operators =>
  memoised((axis: number, order: number, clamps: Clamps) =>
    lineOperator(axes[axis], order, clamps),
  );

type Choice = (...orders: number[]) => number;

/** The order that each condition holds, of those that none before it does. `pick` chooses among a Robin condition's. */
export function distinctOrders(
  residuals: readonly Expr[],
  axis: number,
  pick: Choice,
  held: number[] = [],
): number[] {
  for (const residual of residuals) {
    const free = fieldsOf(residual)
      .map((term) => term.space[axis])
      .filter((order) => !held.includes(order));
    if (free.length > 0) held.push(pick(...free));
  }
  return held;
}

const heldOrders = (closure: Closure | undefined, pick: Choice): number[] =>
  closure ? distinctOrders(closure.solved, closure.face.axis, pick, closure.value ? [0] : []) : [];

/** A derivative as its last axis, and what is left when those are taken off. */
export function outerPart(term: FieldExpr): { axis: number; order: number; inner: FieldExpr } {
  const axis = term.space.findLastIndex(Boolean);
  const order = term.space[axis];
  return { axis, order, inner: field(term.name, raise(term.space, axis, -order), term.time) };
}

export class Derivatives {
  private readonly radii;

  /** Without closures, no condition is built in. */
  constructor(
    private readonly problem: Problem,
    private readonly operators: Operators,
    private readonly closures: readonly Closure[] = [],
    private readonly slopes: readonly FaceData[] = [],
    private readonly poles?: Poles,
  ) {
    this.radii = memoised(
      (axis: number, order: number, clamps: Clamps, held: HeldOrders, isProjected: boolean) =>
        spectralRadius(problem.axes[axis], operators(axis, order, clamps), {
          clamps,
          held,
          isProjected,
        }),
    );
  }

  private parts(
    term: FieldExpr,
  ): ReturnType<typeof outerPart> & { ends: Closure[]; clamps: Clamps } {
    const { axis, order, inner } = outerPart(term);
    const ends = closuresAlong(this.closures, stateIndex(this.problem, term), axis);
    // The given slopes are the state's own, so they do not clamp an outer derivative.
    const isClamped = (side: number): boolean =>
      totalOrder(inner) === 0 && ends[side]?.slope !== undefined;
    return { axis, order, inner, ends, clamps: [isClamped(0), isClamped(1)] };
  }

  of(term: FieldExpr): Expr {
    if (totalOrder(term) === 0) return term;
    const { axis, order, inner, ends, clamps } = this.parts(term);
    const slopes = ends.map(
      (end, side) =>
        this.slopes.find(
          ({ state, face }) => clamps[side] && state === end.state && face === end.face,
        )?.value,
    );
    const [operator, cap] = [this.operators(axis, order, clamps), this.poles?.cap];
    if (cap?.axis === axis) return cap.derivative(operator, this.of(inner));
    return lineProduct(operator, this.of(inner), axis, slopes);
  }

  /** An expression with all its derivatives taken so. Without closures, it has its limit at a pole where it has no value as written. */
  lower(expression: Expr): Expr {
    const { problem, closures } = this;
    const lowered = replace(expression, (node) =>
      node.kind === 'field' ? this.of(node) : undefined,
    );
    return (closures.length > 0 ? [] : (problem.coordinates?.poles ?? []))
      .filter((pole) => isSingularAt(expression, problem, pole))
      .reduce((values, pole) => withRayLimit(problem.axes, pole, values), lowered);
  }

  /** The spectral radius of a derivative, with its conditions built in. */
  radius(term: FieldExpr): number {
    if (totalOrder(term) === 0) return 1;
    const { axis, order, inner, ends, clamps } = this.parts(term);
    const radii = [Math.max, Math.min].map((pick) =>
      this.radii(
        axis,
        order,
        clamps,
        [heldOrders(ends[0], pick), heldOrders(ends[1], pick)],
        ends.some((end) => end.isProjected),
      ),
    );
    return Math.max(...radii) * this.radius(inner);
  }
}
