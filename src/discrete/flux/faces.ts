/** What an upwind flux does at the faces of the domain. */
import { partial } from '../../language/derivative.js';
import {
  divide,
  type Expr,
  field,
  type FieldExpr,
  fieldsOf,
  multiply,
  NO_ORDERS,
  number,
  ONE,
  raise,
  replace,
  subtract,
  ZERO,
} from '../../language/expression.js';
import type { Condition } from '../../model/boundary.js';
import { TYPICAL_VALUE, valuesOnFace } from '../../model/faces.js';
import { stateIndex } from '../../model/model.js';
import { fieldOrder, inwardSpeed } from '../../model/orders.js';
import { END_DEPTH } from '../../weights/cells.js';
import { closuresAlong } from '../closure.js';
import type { Problem } from '../problem.js';
import { indicator } from '../stencils.js';
import type { Stream } from './convection.js';
import type { Flows } from './flows.js';
import { diffusionHolds } from './inflow.js';

/**
 * For each end, the cells of the wall's closure, and 1 where its flux is safe. That has no upwinding,
 * so it would draw a wave that comes in out of the slope at the face. It needs a condition on the
 * value, an outflow, or enough diffusion to hold a condition on the slope.
 */
export function closureCells(flows: Flows, stream: Stream): { cells: Expr; isSafe: Expr }[] {
  const { problem, closures } = flows;
  const { axis, own, factor, convective } = stream;
  const [line, fields] = [problem.axes[axis], flows.systemOf(stream)?.fields ?? [own]];
  const lastCell = line.nodes.length - 2;
  if (line.periodic) return [];
  const drift = flows.atNodes(multiply(factor, partial(convective, own)));
  const { expanded } = problem.states[stateIndex(problem, own)];
  const diffusivity = partial(expanded, field(own.name, raise(NO_ORDERS, axis, 2)));
  return [0, 1].map((side) => {
    const cells = indicator(line, axis, (cell) => {
      const depth = side ? lastCell - cell : cell;
      return depth >= 0 && depth < Math.min(END_DEPTH - 1, lastCell / 2);
    });
    const holdsValue = (term: FieldExpr): boolean =>
      fieldsOf(
        ...closuresAlong(closures, stateIndex(problem, term), axis)[side].residuals,
      ).includes(term);
    if (fields.some(holdsValue)) return { cells, isSafe: ONE };
    if (fields.length > 1) return { cells, isSafe: ZERO };
    return { cells, isSafe: diffusionHolds(line, side, drift, flows.atNodes(diffusivity)) };
  });
}

/** The values of a field at which two functions of it are compared. */
const TRIALS = [0.31, TYPICAL_VALUE, 1.93];

/** Whether a condition gives the flux of a nonlinear scalar law, as u (1 − u) = 0 does at a wall. It has several roots, so it cannot give the value. */
export function givesFlux(problem: Problem, { residual, face, field: name }: Condition): boolean {
  const own = field(name);
  const isScalar = (expression: Expr): boolean =>
    `${fieldsOf(expression).map(({ id }) => id)}` === `${own.id}`;
  if (!problem.axes[face.axis].basis.capturesShocks || fieldOrder(problem, name, face.axis) !== 1)
    return false;
  const [slope, speed] = [partial(residual, own), inwardSpeed(problem, name, name, face)];
  if (![residual, slope, speed].every(isScalar)) return false;
  const [first, ...others] = TRIALS.map((value) =>
    valuesOnFace([divide(slope, speed)], problem, face, value).flat(),
  );
  return others.every((ratios) =>
    ratios.every((ratio, k) => Math.abs(ratio / first[k] - 1) < 1e-9),
  );
}

/** The flux that such a condition gives. The field cancels out of it, and takes the value that rounds least. */
export function givenFlux(
  problem: Problem,
  { own, convective }: Stream,
  { residual, face }: Condition,
): Expr {
  const at = (root: Expr, value: number): Expr =>
    replace(root, (node) => (node === own ? number(value) : undefined));
  const ratio = at(divide(partial(convective, own), partial(residual, own)), TYPICAL_VALUE);
  const flux = subtract(convective, multiply(ratio, residual));
  const hasZero = valuesOnFace([flux], problem, face, 0).flat().every(Number.isFinite);
  return at(flux, hasZero ? 0 : TYPICAL_VALUE);
}
