/** A problem as line operators, pointwise terms and boundary rows. It knows no backend. */
import { InputError } from '../errors.js';
import { type Expr, type FieldExpr, fieldsOf } from '../language/expression.js';
import { stateName } from '../problem/formulas.js';
import type { Problem } from '../problem/problem.js';
import { type Boundary, boundaryOf, evolvedBox } from './boundary.js';
import { type Closure, closuresOf } from './closure.js';
import { orderAlong } from './counting.js';
import { type Derivative, derivativesOf, operatorsOf } from './derivatives.js';
import { type Box, type Shape, shapeOf } from './grid.js';
import { type Inertia, inertiaOf } from './inertia.js';
import { UNCLAMPED } from './operator.js';
import { regroup } from './regroup.js';
import { type Watch, watchesOf } from './watches.js';

export interface State {
  /** `u`, or `u_t` for a velocity. */
  readonly name: string;
  readonly term: FieldExpr;
  readonly rate: Expr;
  readonly evolved: Box;
}

export interface DiscreteSystem {
  readonly problem: Problem;
  readonly shape: Shape;
  readonly states: readonly State[];
  /** Each once, inner ones first. */
  readonly derivatives: readonly Derivative[];
  readonly closures: readonly Closure[];
  readonly boundary: Boundary;
  readonly inertias: readonly Inertia[];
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

function checkOrders(problem: Problem): void {
  const uses = [
    ...problem.states.map(({ rate, inertia, entry }) => {
      const inertial = [...(inertia?.keys() ?? [])].map((order) => [order, 0, 0]);
      return { entry, orders: [...fieldsOf(rate).map(({ space }) => space), ...inertial] };
    }),
    ...problem.diagnostics.map(({ integrand, entry }) => ({
      entry,
      orders: fieldsOf(integrand).map(({ space }) => space),
    })),
  ];
  for (const { orders, entry } of uses) {
    for (const space of orders) {
      problem.axes.forEach(({ basis, name, nodes }, axis) => {
        const order = space[axis];
        if (order > basis.highestOrder) {
          entry.fail(
            `the basis ${basis.name} has derivatives up to order ${basis.highestOrder}, ` +
              `but this needs order ${order} along ${name}`,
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
  const operators = operatorsOf(problem);
  const boundary = boundaryOf(problem, closures, (axis, order) =>
    operators(axis, order, UNCLAMPED),
  );
  const boxes = problem.states.map((_, state) => evolvedBox(problem, closures, state));
  axes.forEach(({ name, nodes }, axis) => {
    const set = Math.max(...boxes.map(({ from, to }) => from[axis] + nodes.length - to[axis]));
    if (set < nodes.length) return;
    const reason = `too few points: the conditions set ${set} along ${name}, so it needs at least ${set + 1}`;
    throw new InputError(reason, problem.places.points);
  });
  const inertias = problem.states.flatMap(({ inertia }, state) =>
    inertia ? inertiaOf(problem, state, closures, operators) : [],
  );
  const rates = regroup(
    problem.states.map(({ rate }, k) => inertias.find(({ state }) => state === k)?.rate ?? rate),
  );
  return {
    problem,
    shape: shapeOf(axes),
    states: problem.states.map(({ state }, k) => ({
      name: stateName(state),
      term: state,
      rate: rates[k],
      evolved: boxes[k],
    })),
    derivatives: derivativesOf(rates, problem, operators, closures, boundary.slopes),
    closures,
    boundary,
    inertias,
    watches: watchesOf(problem),
    warnings: [...warnings],
  };
}
