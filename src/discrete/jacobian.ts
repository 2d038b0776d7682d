/** The system linearised about a state, from the expression tree. */
import { assignedCount } from './boundary.js';
import { residualOf, stateIndex } from './closure.js';
import type { Derivative } from './derivatives.js';
import { nodeAt, pointCount, stridesOf, wrap } from './grid.js';
import { lineOperator, type LineOperator, rowAt, trimRow } from './operator.js';
import type { DiscreteSystem } from './system.js';
import { partial } from '../language/derivative.js';
import { type Environment, evaluator, lookUp } from '../language/evaluate.js';
import { type Expr, fieldsOf, subtract } from '../language/expression.js';
import type { CpuBackend } from '../backend/cpu/backend.js';

/** Unknown number `point × states + state` is one state at one node. */
export type Visit = (row: number, column: number, value: number) => void;

export interface Linearisation {
  /** For each unknown: whether its row is a boundary condition and not a rate. */
  readonly isCondition: Uint8Array;
  /** Gives the entries, some in several parts to be added. */
  forEach(visit: Visit): void;
}

/** Weights below this share of their row's largest do not slow Newton's method. */
const CUT = 1e-13;

/** `register` must be the one last imposed. */
export function linearise(
  system: DiscreteSystem,
  backend: CpuBackend,
  register: number,
  environment: Required<Omit<Environment, 'at'>>,
): Linearisation {
  const { problem, shape, states, monitors, derivatives, boundary, closures, massMatrices } =
    system;
  const [strides, points, count] = [stridesOf(shape), pointCount(shape), states.length];
  const values = backend.register(register).map((state) => state.slice());
  const factors = backend.factorsAt(register, environment.time);
  const nodeOf = (point: number, axis: number): number =>
    Math.floor(point / strides[axis]) % shape[axis];
  const moved = (point: number, axis: number, node: number): number =>
    point + (node - nodeOf(point, axis)) * strides[axis];
  type Add = (state: number, point: number, value: number) => void;

  const addRow = (
    operator: LineOperator,
    axis: number,
    point: number,
    add: (point: number, weight: number) => void,
  ): void => {
    const { start, weights, sum } = trimRow(rowAt(operator, nodeOf(point, axis)), CUT);
    weights.forEach((weight, k) => add(moved(point, axis, wrap(start + k, shape[axis])), weight));
    add(
      point,
      weights.reduce((rest, weight) => rest - weight, sum),
    );
  };
  const gradients = new Map<Expr, ReturnType<typeof evaluator>>();
  /** The factors of the fields in an expression at a face point. */
  const onFace = (
    expression: Expr,
    point: number,
  ): [ReturnType<typeof fieldsOf>[number], number][] => {
    const terms = fieldsOf(expression);
    if (!gradients.has(expression))
      gradients.set(expression, evaluator(terms.map((t) => partial(expression, t))));
    const known = lookUp({
      ...environment,
      at: problem.axes.map(({ nodes }, axis) => nodes[nodeOf(point, axis)]),
    });
    const slopes = gradients.get(expression)!((leaf) =>
      leaf.kind === 'field' ? values[stateIndex(problem, leaf)][point] : known(leaf),
    );
    return terms.map((term, k) => [term, slopes[k]]);
  };
  const addDerivative = (derivative: Derivative, point: number, factor: number, add: Add): void => {
    const { operator, axis, inner, state, slopes } = derivative;
    addRow(operator, axis, point, (other, weight) =>
      inner
        ? addDerivative(inner, other, factor * weight, add)
        : add(state, other, factor * weight),
    );
    slopes.forEach((index, side) => {
      const weight = index < 0 ? 0 : rowAt(operator, nodeOf(point, axis)).slopes[side];
      if (
        Math.abs(weight) <=
        CUT * Math.abs(rowAt(operator, side * (shape[axis] - 1)).slopes[side])
      )
        return;
      const end = moved(point, axis, side * (shape[axis] - 1));
      for (const [term, slope] of onFace(boundary.slopes[index].value, end)) {
        add(stateIndex(problem, term), end, factor * weight * slope);
      }
    });
  };

  // As in the boundary passes, a later solve overrides an earlier one, and given values override all.
  const conditions = new Map<number, (add: Add) => void>();
  const freeOperators = new Map<string, LineOperator>();
  const setCondition = (
    closure: (typeof closures)[number],
    depth: number,
    residual: Expr,
  ): void => {
    const { face, state } = closure;
    for (let point = 0; point < points; point++) {
      if (nodeOf(point, face.axis) !== nodeAt(shape, face)) continue;
      const terms = onFace(residual, point).filter(([, factor]) => factor !== 0);
      // Data for an inflow do not act where the flow goes out.
      if (terms.length === 0) continue;
      conditions.set(moved(point, face.axis, nodeAt(shape, face, depth)) * count + state, (add) => {
        for (const [term, factor] of terms) {
          const [of, order] = [stateIndex(problem, term), term.space[face.axis]];
          const key = `${face.axis} ${order}`;
          if (order > 0 && !freeOperators.has(key))
            freeOperators.set(key, lineOperator(problem.axes[face.axis], order));
          if (order === 0) add(of, point, factor);
          else
            addRow(freeOperators.get(key)!, face.axis, point, (other, weight) =>
              add(of, other, factor * weight),
            );
        }
      });
    }
  };
  for (const closure of closures) {
    closure.solved.forEach((form, k) =>
      setCondition(closure, assignedCount(closure) + k, residualOf(form)),
    );
  }
  for (const closure of closures) {
    if (closure.value)
      setCondition(closure, 0, subtract(states[closure.state].term, closure.value));
  }

  const isCondition = Uint8Array.from({ length: points * count }, (_, row) =>
    Number(conditions.has(row)),
  );
  const forEach = (visit: Visit): void => {
    for (const [row, fill] of conditions)
      fill((state, point, value) => visit(row, point * count + state, value));
    monitors.forEach(({ kind, state: own, term }, index) => {
      if (kind !== 'factor') return;
      const derivative = derivatives.find((candidate) => candidate.term === term);
      const inverse = massMatrices.find(({ state }) => state === own)?.inverse;
      factors[index].forEach((factor, point) => {
        if (isCondition[point * count + own] || !Number.isFinite(factor)) return;
        const add: Add = (state, other, value) => {
          if (!inverse) return visit(point * count + own, other * count + state, value);
          inverse.forEach(
            (row, k) =>
              isCondition[k * count + own] ||
              visit(k * count + own, other * count + state, row[point] * value),
          );
        };
        if (derivative) addDerivative(derivative, point, factor, add);
        else add(stateIndex(problem, term), point, factor);
      });
    });
  };
  return { isCondition, forEach };
}
