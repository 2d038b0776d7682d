/** A problem as line operators, pointwise terms and boundary rows. It knows no backend. */
import { InputError } from '../errors.js';
import { type Expr, type FieldExpr, fieldsOf } from '../language/expression.js';
import { stateName } from '../model/formulas.js';
import type { Problem } from '../model/problem.js';
import { type Boundary, boundaryOf, evolvedBox } from './boundary.js';
import { type Closure, closuresOf } from './closure.js';
import { orderAlong } from './counting.js';
import { withDamping } from './damping.js';
import { type Derivative, derivativesOf, type Operators, operatorsOf } from './derivatives.js';
import { type Box, type Shape, shapeOf } from './grid.js';
import { type MassMatrix, massMatrixOf } from './mass-matrix.js';
import { rowAt, UNCLAMPED } from './operator.js';
import { regroup } from './regroup.js';
import { type Monitor, monitorsOf } from './monitors.js';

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
  readonly massMatrices: readonly MassMatrix[];
  readonly monitors: readonly Monitor[];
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
    ...problem.states.map(({ rate, massMatrix, entry }) => {
      const onRates = [...(massMatrix?.keys() ?? [])].map((order) => [order, 0, 0]);
      return { entry, orders: [...fieldsOf(rate).map(({ space }) => space), ...onRates] };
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

/** A condition's derivative may be this far off on the axis' slowest mode before it is pointed out. */
const CRUDE = 0.01;

/** A spline's high derivatives are poor at an end, and a condition on one spoils the whole solution. */
function crudeConditions(
  { axes }: Problem,
  { face, solved }: Closure,
  operators: Operators,
): string[] {
  const { nodes, from, to, basis } = axes[face.axis];
  const orders = solved.flatMap(({ coefficients }) =>
    [...coefficients.keys()].map(({ space }) => space[face.axis]),
  );
  const end = face.side * (nodes.length - 1);
  return orders.flatMap((order) => {
    if (order < 2 || !basis.banded) return [];
    const { start, weights } = rowAt(operators(face.axis, order, UNCLAMPED), end);
    const wavenumber = Math.PI / (to - from);
    const misses = [Math.cos, Math.sin].map((wave) => {
      const computed = weights.reduce(
        (total, weight, k) => total + weight * wave(wavenumber * (nodes[start + k] - nodes[end])),
        0,
      );
      return computed / wavenumber ** order - wave((order * Math.PI) / 2);
    });
    return Math.hypot(...misses) > CRUDE
      ? `On this grid the basis ${basis.name} is crude for a condition on a derivative of order ${order}. ` +
          'Use more points, or a basis of higher order such as quintic.'
      : [];
  });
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
  for (const closure of closures)
    for (const warning of crudeConditions(problem, closure, operators)) warnings.add(warning);
  const boxes = problem.states.map((_, state) => evolvedBox(problem, closures, state));
  axes.forEach(({ name, nodes }, axis) => {
    const set = Math.max(...boxes.map(({ from, to }) => from[axis] + nodes.length - to[axis]));
    if (set < nodes.length) return;
    const reason = `too few points: the conditions set ${set} along ${name}, so it needs at least ${set + 1}`;
    throw new InputError(reason, problem.places.points);
  });
  const massMatrices = problem.states.flatMap(({ massMatrix }, state) =>
    massMatrix ? massMatrixOf(problem, state, closures, operators) : [],
  );
  const { damped, dampers } = withDamping(problem);
  const rates = regroup(
    damped.states.map(({ rate }, k) => massMatrices.find(({ state }) => state === k)?.rate ?? rate),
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
    derivatives: derivativesOf(rates, problem, operators, closures, boundary.slopes, dampers),
    closures,
    boundary,
    massMatrices,
    monitors: monitorsOf(damped),
    warnings: [...warnings],
  };
}
