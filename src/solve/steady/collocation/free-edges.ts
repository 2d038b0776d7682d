/**
 * Free edges of a fourth-order equation on two axes. Where two meet, replacing rows gives wrong
 * answers that get worse on finer grids. Adding the natural conditions to the equation's rows
 * instead, with the weights that integration by parts gives them, is Galerkin's method, and converges.
 */
import { alongAxis, orderAlong, partial, substituteFields } from '../../../language/derivative.js';
import {
  divide,
  type Expr,
  field,
  multiply,
  NO_ORDERS,
  raise,
  subtract,
  sum,
  ZERO,
} from '../../../language/expression.js';
import { solveInPlace } from '../../../linalg/matrix.js';
import { dot } from '../../../linalg/rows.js';
import type { Statement } from '../../../model/scope.js';
import { legendreValues } from '../../../weights/legendre.js';
import type { Slot, Slots } from './layout.js';
import type { Mesh, Span } from './mesh.js';
import { type CollocationProblem, type Constraint, faceName, type Part } from './problem.js';

const normalOrder = ({ residual, axis }: Constraint): number => orderAlong(residual, axis);

const onFace = ({ constraints }: CollocationProblem, axis: number, side: number): Constraint[] =>
  constraints
    .filter((constraint) => constraint.axis === axis && constraint.side === side)
    .sort((a, b) => normalOrder(a) - normalOrder(b));

export interface Corner {
  readonly node: number;
  readonly sides: readonly [number, number];
  /** w_xy = 0, if the equation is of fourth order. */
  readonly twist?: Statement;
  readonly strongWarnings: readonly string[];
  readonly weakWarnings: readonly string[];
}

/** w_xy, less the part that comes from the turning of curved axes. */
function twistOf({ fields: [name], coordinates }: CollocationProblem): Expr {
  const turning = (coordinates?.scales ?? []).map((scale, axis) =>
    multiply(divide(alongAxis(scale, 1 - axis), scale), field(name, raise(NO_ORDERS, axis))),
  );
  return subtract(field(name, [1, 1, 0]), sum(turning));
}

/** The corners between two faces that fix neither the value nor the slope. */
export function freeCorners(problem: CollocationProblem, mesh: Mesh): Corner[] {
  const { spans, fields, equations, marches } = problem;
  if (spans.length !== 2 || marches) return [];
  const isFree = (face: Constraint[]): boolean => face.length > 1 && normalOrder(face[0]) > 1;
  const zero = new Map(fields.map((name) => [name, ZERO]));
  return [0, 1, 2, 3].flatMap((corner) => {
    const sides = [corner & 1, corner >> 1] as const;
    const faces = sides.map((side, axis) => onFace(problem, axis, side));
    if (!faces.every(isFree)) return [];
    const isPlate = fields.length === 1 && faces.every((face) => face.length === 2);
    const twist = { residual: twistOf(problem), entry: equations[0].entry };
    const loaded = faces.flat().some(({ residual }) => substituteFields(residual, zero) !== ZERO);
    const where = sides.map((side, axis) => faceName(spans[axis], side)).join(' and ');
    const unloaded =
      `The free corner of ${where} is taken to carry no force: ` +
      `${fields[0]}_${spans[0].name}${spans[1].name} = 0 there.`;
    return {
      node: mesh.onFace(mesh.onFace(0, 0, sides[0]), 1, sides[1]),
      sides,
      twist: isPlate ? twist : undefined,
      weakWarnings: loaded ? [unloaded] : [],
      strongWarnings: [
        'Two free edges meet at a corner. Collocation can be wrong there by 25%, even when two ' +
          'grids agree. Use the polynomial basis and the weak form, or the key "plate".',
      ],
    };
  });
}

/** Why the weak form cannot serve, if it cannot. */
function objection(problem: CollocationProblem): string | undefined {
  const { spans, equations, marches, replaced } = problem;
  const fourth = [0, 1].every((axis) => orderAlong(equations[0].residual, axis) === 4);
  if (spans.length !== 2 || marches || equations.length > 1 || !fourth) {
    return 'needs one equation of fourth order along two axes';
  }
  if (spans.some(({ elements }) => elements[0].basis.name !== 'polynomial')) {
    return 'needs the polynomial basis';
  }
  if (replaced.some(Boolean)) return 'cannot be combined with "replace"';
  const paired = (orders: number[]): boolean => ['0,1', '0,2', '1,3', '2,3'].includes(`${orders}`);
  const faces = [0, 1, 2, 3].map((k) => onFace(problem, k >> 1, k & 1).map(normalOrder));
  return faces.every(paired)
    ? undefined
    : 'needs on each face the value or the shear, and the slope or the moment';
}

/** The equation at a node of the line, or a natural condition at one of its ends. */
interface Ingredient {
  readonly weight: number;
  readonly index: number;
  readonly condition?: Constraint;
}

/** The nodal values of the polynomial whose product with any v integrates to a derivative of v. */
function representer({ nodes, from, to }: Span, side: number, order: number): Float64Array {
  const end = legendreValues(nodes.length, side, order)[order];
  const scale = (to - from) ** -(order + 1);
  return nodes.map(
    (x) => scale * dot(end, legendreValues(nodes.length, (x - from) / (to - from), 0)[0]),
  );
}

function weakLine(span: Span, conditions: Constraint[]): [Map<number, Slot>, Ingredient[][]] {
  const last = span.points - 1;
  const essential = conditions.filter((condition) => normalOrder(condition) < 2);
  const slots = new Map<number, Slot>();
  for (const constraint of essential) {
    const depth = essential.filter(({ side }) => side === constraint.side).indexOf(constraint);
    slots.set(constraint.side ? last - depth : depth, { constraint, depth });
  }
  // The shear works on the test function, and the moment on its slope, with the opposite sign.
  const lifts = conditions
    .filter((condition) => !essential.includes(condition))
    .map((condition) => {
      const order = 3 - normalOrder(condition);
      const sign = (condition.side ? -1 : 1) * (order ? -1 : 1);
      return { condition, weights: representer(span, condition.side, order).map((w) => sign * w) };
    });
  // Test functions obey the essential conditions, so the residual may be any sum of these.
  const reactions = essential.map((c) => representer(span, c.side, normalOrder(c)));
  const dropped = [...slots.keys()];
  const atDropped = reactions.map((reaction) => Float64Array.from(dropped, (d) => reaction[d]));
  const shares = solveInPlace(atDropped, reactions);
  const rows = Array.from(span.nodes, (_, i) => {
    const nodes = [
      { weight: 1, index: i },
      ...dropped.map((index, k) => ({ weight: -shares[k][i], index })),
    ];
    const conditions = lifts.map(({ condition, weights }) => ({
      weight: nodes.reduce((total, { weight, index }) => total + weight * weights[index], 0),
      index: condition.side * last,
      condition,
    }));
    return [...nodes, ...conditions];
  });
  return [slots, rows];
}

export interface WeakForm {
  readonly slots: readonly Slots[];
  row(node: number): Part[];
}

export function weakForm(
  problem: CollocationProblem,
  mesh: Mesh,
  corners: readonly Corner[],
): WeakForm | undefined {
  const { form, equations, fields, spans } = problem;
  if (form.name === 'strong' || (form.name === 'auto' && corners.length === 0)) return undefined;
  const reason = objection(problem);
  if (reason && form.name === 'weak') form.entry!.fail(`the weak form ${reason}`);
  if (reason) return undefined;

  const [equation] = equations;
  const term = (axis: number, across: number, along = 0): Expr =>
    field(fields[0], raise(raise(NO_ORDERS, axis, across), 1 - axis, along));
  /** The condition, scaled to have the equation's own factor on its highest derivative. */
  const scaled = (condition: Constraint): Statement => {
    const { residual, axis, entry } = condition;
    const own = partial(residual, term(axis, normalOrder(condition)));
    return {
      residual: multiply(divide(partial(equation.residual, term(axis, 4)), own), residual),
      entry,
    };
  };
  const natural = new Map(problem.constraints.map((condition) => [condition, scaled(condition)]));
  const cornerForces = corners.map(({ sides, twist }) => {
    const [moment, shear] = onFace(problem, 0, sides[0]).map((c) => natural.get(c)!.residual);
    const rigidity = subtract(partial(shear, term(0, 1, 2)), partial(moment, term(0, 0, 2)));
    return { sides, residual: multiply(rigidity, twist!.residual), entry: equation.entry };
  });
  const statementOf = (x?: Constraint, y?: Constraint): Statement | undefined => {
    if (!x || !y) return x || y ? natural.get((x ?? y)!) : equation;
    if (normalOrder(x) !== 3 || normalOrder(y) !== 3) return undefined;
    return cornerForces.find(({ sides }) => sides[0] === x.side && sides[1] === y.side);
  };
  const lines = spans.map((span, axis) =>
    weakLine(span, [...onFace(problem, axis, 0), ...onFace(problem, axis, 1)]),
  );
  return {
    slots: lines.map(([slots]) => [slots]),
    row(node) {
      const [xs, ys] = lines.map(([, rows], axis) => rows[mesh.index(node, axis)]);
      return xs.flatMap((x) =>
        ys.flatMap((y) => {
          const statement = statementOf(x.condition, y.condition);
          const at = x.index + mesh.strides[1] * y.index;
          return statement ? { weight: x.weight * y.weight, statement, node: at } : [];
        }),
      );
    },
  };
}
