/**
 * Modes that grow because of the weights and the ends, and not because of the equation. Each axis is
 * tried on one line with its leading term. Where that grows it is mended, or the problem is refused.
 */
import { orderAlong, partial } from '../language/derivative.js';
import { type Expr, field, NO_ORDERS, raise, ZERO } from '../language/expression.js';
import { modulus } from '../linalg/complex.js';
import { type Matrix, tabulate } from '../linalg/matrix.js';
import { mix } from '../linalg/rows.js';
import { allEigenvalues } from '../linalg/spectrum.js';
import type { Condition } from '../model/boundary.js';
import { facesOf, typicalPoint, wallsOf } from '../model/domain.js';
import { isAuxiliary } from '../model/evolution.js';
import { valuesAt, withInitialData } from '../model/faces.js';
import type { Axis } from '../model/grid.js';
import { fieldOrder, inwardSpeed } from '../model/orders.js';
import { BASES } from '../weights/bases.js';
import type { Basis } from '../weights/basis.js';
import { countingNodes, makeLine, spacing } from '../weights/nodes.js';
import { isSingular } from './conditions.js';
import { distinctOrders } from './derivatives.js';
import type { FluxForm } from './flux/lowering.js';
import { isBanded, isGlobal, lineOperator } from './operator.js';
import type { Problem } from './problem.js';
import { closedOperator, type HeldOrders } from './radius.js';
import { variesAlong } from './stencils.js';

/** A longer line is tried on about so many nodes, spread as its own are. Odd, as some bases need. */
const [LONGEST_LINE, MODEL_POINTS] = [65, 33];
/** Growth below this share of the spectral radius is rounding. */
const ROUNDING = 1e-10;
/** The bases to suggest, each on its own nodes. */
const CANDIDATES = ['cubic', 'quintic', 'polynomial'] as const;

/** The leading part of a field's equation along one axis. */
interface LineProblem {
  readonly order: number;
  /** Whether its modes oscillate, as a wave's do, so that the operator's eigenvalues must be real. */
  readonly oscillates: boolean;
  /** The factor of a second derivative that damps them, over that of the leading term. */
  readonly viscosity: number;
  readonly held: HeldOrders;
  /** Of a wave's derivatives from the first up, at a place on the line, unless it has just one constant term. */
  readonly factorsAt?: (x: number) => number[];
}

function lineProblem(
  problem: Problem,
  conditions: readonly Condition[],
  name: string,
  axis: number,
): LineProblem {
  const order = fieldOrder(problem, name, axis);
  const { state, expanded } = problem.states.findLast((other) => other.state.name === name)!;
  const factorOf = (count: number): Expr =>
    partial(expanded, field(name, raise(NO_ORDERS, axis, count)));
  const [[leading, second]] = valuesAt(
    [order, 2].map((count) => withInitialData(factorOf(count), problem)),
    problem,
    [typicalPoint(problem.domain)],
  );
  const held = [0, 1].map((side) => {
    const own = conditions.filter(
      ({ face, field }) => field === name && face.axis === axis && face.side === side,
    );
    return distinctOrders(
      own.map(({ residual }) => residual).sort((a, b) => orderAlong(a, axis) - orderAlong(b, axis)),
      axis,
      Math.max,
    );
  });
  const oscillates = order % 2 === 0 && (state.time > 0 || factorOf(order) === ZERO);
  const viscosity =
    order > 2 && !oscillates && second > 0 && leading ? second / Math.abs(leading) : 0;
  const factors = Array.from({ length: order }, (_, k) =>
    withInitialData(factorOf(k + 1), problem),
  );
  const isPlain = factors.every((factor, k) =>
    k === order - 1 ? !variesAlong(factor, axis) : factor === ZERO,
  );
  const factorsAt = (x: number): number[] =>
    valuesAt(factors, problem, [typicalPoint(problem.domain).with(axis, x)], NaN, [
      problem.timing.start,
    ])[0].map((value) => (Number.isFinite(value) ? value : 0));
  return {
    ...{ order, oscillates, viscosity },
    // Which end the flow comes in at may change, and one end shows how the weights behave.
    held: order === 1 ? [[0], []] : [held[0], held[1]],
    factorsAt: state.time > 0 && oscillates && leading && !isPlain ? factorsAt : undefined,
  };
}

function shortened(axis: Axis): Axis {
  const { nodes, from, to, uniform } = axis;
  if (nodes.length <= LONGEST_LINE) return axis;
  if (uniform)
    return { ...axis, ...makeLine(from, from + (MODEL_POINTS - 1) * spacing(axis), MODEL_POINTS) };
  const at = (place: number): number => {
    const node = Math.floor(place);
    return nodes[node] + (place - node) * ((nodes[node + 1] ?? to) - nodes[node]);
  };
  return {
    ...axis,
    nodes: countingNodes(MODEL_POINTS).map((k) =>
      at((k * (nodes.length - 1)) / (MODEL_POINTS - 1)),
    ),
  };
}

/** A matrix on the nodes that no condition sets. */
function closed(axis: Axis, matrix: Matrix, held: HeldOrders, isProjected: boolean): Matrix {
  const { solved, apply } = closedOperator(axis, axis, matrix, { held, isProjected });
  const free = [...axis.nodes.keys()].filter((node) => !solved.includes(node));
  const columns = free.map((column) => apply(axis.nodes.map((_, node) => Number(node === column))));
  return tabulate(free.length, (i, j) => columns[j][free[i]]);
}

/** The lowest third of the modes are the equation's own, and may flutter. The others must not. */
function fluttersUnresolved(
  axis: Axis,
  { order, held, factorsAt }: LineProblem,
  isProjected: boolean,
): boolean {
  if (!factorsAt) return false;
  const derivatives = Array.from({ length: order }, (_, k) => axis.basis.derivative(axis, k + 1));
  const matrix = Array.from(axis.nodes, (x, i) =>
    mix(
      derivatives.map((rows) => rows[i]),
      factorsAt(x),
    ),
  );
  const eigenvalues = allEigenvalues(closed(axis, matrix, held, isProjected));
  return eigenvalues
    .slice(0, Math.floor((2 * eigenvalues.length) / 3))
    .some(({ im }) => Math.abs(im) > ROUNDING * modulus(eigenvalues[0]));
}

function grows(whole: Axis, line: LineProblem, isProjected: boolean): boolean {
  const axis = shortened(whole);
  // Varying factors join two modes on some grids and not on others, so only the grid itself can show that.
  return (
    leadingTermGrows(axis, line, isProjected) ||
    (axis === whole && fluttersUnresolved(axis, line, isProjected))
  );
}

function leadingTermGrows(
  axis: Axis,
  { order, oscillates, viscosity, held }: LineProblem,
  isProjected: boolean,
): boolean {
  // The sign under which the equation itself is well posed with these ends.
  const sign =
    (order % 4 === 1 || order % 4 === 2 ? 1 : -1) *
    (order % 2 === 1 && held[0].length > held[1].length ? -1 : 1);
  const leading = axis.basis.derivative(axis, order);
  const viscous = viscosity > 0 ? axis.basis.derivative(axis, 2) : leading;
  const matrix = leading.map((row, i) => mix([row, viscous[i]], [sign, viscosity]));
  const operator = closed(axis, matrix, held, isProjected);
  if (!operator.every((row) => row.every(Number.isFinite))) return true;
  const eigenvalues = allEigenvalues(operator);
  return eigenvalues.some(
    ({ re, im }) =>
      Math.max(re, oscillates ? Math.abs(im) : 0) > ROUNDING * modulus(eigenvalues[0]),
  );
}

/**
 * The quintic's end rows give its second derivative a few complex eigenvalues. This share of the
 * quartic's weights makes them real, as 0.15 already does from 7 to 83 points, and keeps the order.
 */
const QUARTIC_SHARE = 0.2;

function blended(axis: Axis): Axis {
  const { basis } = axis;
  const derivative: Basis['derivative'] = (line, order) => {
    const own = basis.derivative(line, order);
    if (order !== 2) return own;
    return BASES.quartic
      .create()
      .derivative(line, 2)
      .map((row, i) => mix([own[i], row], [1 - QUARTIC_SHARE, QUARTIC_SHARE]));
  };
  return { ...axis, basis: { ...basis, derivative } };
}

/** What the tests find stable for every pair of ends needs no trial, which keeps the usual set-up short. */
function isKnownStable({ basis, uniform }: Axis, { order, oscillates }: LineProblem): boolean {
  const isSpline = uniform && basis.banded && !basis.fromPapers;
  return (
    isSpline &&
    ((order === 2 && !oscillates) || (order <= 4 && basis.clampedDerivative !== undefined))
  );
}

function refuse(problem: Problem, name: string, axis: Axis, line: LineProblem): never {
  const { from, to, basis, uniform } = axis;
  const cure = CANDIDATES.find((candidate) => {
    const other = BASES[candidate].create();
    const trial = {
      ...axis,
      ...makeLine(from, to, MODEL_POINTS, other.defaultNodes),
      basis: other,
    };
    return !grows(trial, line, false) || (isGlobal(trial) && !grows(trial, line, true));
  });
  const where = `along ${axis.name}, the basis ${basis.name}${uniform ? '' : ' on these nodes'} has modes that grow`;
  return problem.entries.basis.fail(
    `${where} under a derivative of order ${line.order} with these conditions on ${name}, whatever the step. ` +
      (cure
        ? `Use ${cure}, on its own nodes`
        : 'So has every other basis: check that the conditions are well posed'),
  );
}

interface Remedies {
  /** For each axis, whether it must take the cells of the flux form. */
  readonly cells: readonly boolean[];
  /** The axes, with the weights that they must take. */
  readonly grid: readonly Axis[];
  /** For each axis, the fields whose conditions must be imposed by projection. */
  readonly projected: readonly (readonly string[])[];
}

/** `form` has the axes that are in flux form already, and so are stable. */
export function remediesFor(
  problem: Problem,
  conditions: readonly Condition[],
  form: FluxForm,
): Remedies {
  const { axes, fields, states, timing } = problem;
  const [cells, grid] = [axes.map(() => false), [...axes]];
  // An operator on the time derivative changes the spectrum, and the papers' way of stepping is for their tables alone.
  const isTried = timing.boundary === 'stage' && !states.some(isAuxiliary);
  const projected = axes.map((axis, k) =>
    fields.filter((name) => {
      if (!isTried || axis.periodic || form.schemes[k] || fieldOrder(problem, name, k) === 0)
        return false;
      if (states.some(({ state, role }) => role && state.name === name)) return false;
      const line = lineProblem(
        problem,
        conditions.filter(({ isDerived }) => !isDerived),
        name,
        k,
      );
      const isShort = line.held[0].length + line.held[1].length !== line.order;
      const isSystem =
        line.order === 1 &&
        fields.some(
          (other) =>
            other !== name && inwardSpeed(problem, name, other, facesOf(axes)[2 * k], 1) !== ZERO,
        );
      // Dense weights of a spline take no damping, which waves between walls need.
      const lacksDamping = isSystem && !axis.basis.banded && !isGlobal(axis);
      // Weights that give a constant a slope make a source of any condition on the slope.
      const lacksConstants =
        line.order === 2 &&
        line.held.flat().includes(1) &&
        axis.basis.fromPapers &&
        lineOperator(shortened(axis), 1).head[0].sum !== 0;
      if (
        isShort ||
        (!lacksDamping &&
          !lacksConstants &&
          (isKnownStable(axis, line) || !grows(axis, line, false)))
      )
        return false;
      const isRegular = wallsOf(axes).every((face) => !isSingular(problem, name, face));
      if (line.order > 1 && isGlobal(axis) && isRegular && !grows(axis, line, true)) return true;
      if (
        line.order === 2 &&
        isBanded(axis) &&
        !axis.basis.fromPapers &&
        !grows(blended(axis), line, false)
      ) {
        grid[k] = blended(axis);
        return false;
      }
      if (fields.some((other) => fieldOrder(problem, other, k) > 2))
        return refuse(problem, name, axis, line);
      cells[k] = true;
      return false;
    }),
  );
  return { cells, grid, projected: projected.map((names, k) => (cells[k] ? [] : names)) };
}
