/** The modes of a flow's pressure along each axis, which make its equation diagonal. */
import { partial } from '../language/derivative.js';
import { type Environment, evaluate } from '../language/evaluate.js';
import {
  type Expr,
  field,
  fieldsOf,
  multiply,
  NO_ORDERS,
  number,
  raise,
  sum,
  Uses,
  ZERO,
} from '../language/expression.js';
import { diagonalise, type Eigenbasis } from '../linalg/diagonalise.js';
import { matrixOperator, type Spectral } from '../linalg/line-operator.js';
import { identity, type Matrix, transpose } from '../linalg/matrix.js';
import { addScaled, dot, largest, times } from '../linalg/rows.js';
import { type LineTransform, waveSymbol } from '../linalg/transforms.js';
import { typicalPoint } from '../model/domain.js';
import { valuesAt } from '../model/faces.js';
import { localInterpolation } from '../weights/lagrange.js';
import { ClosedLine } from './closed-line.js';
import { curvedAxes } from './curved/laplacians.js';
import { waveAt, WAVES } from './curved/modes.js';
import { innermost, type Link, nestedModes } from './curved/nesting.js';
import {
  type AxisModes,
  denseTransforms,
  type Embedding,
  type ModeSymbol,
  waveTransforms,
  withNullMode,
} from './modes.js';
import { isGlobal } from './operator.js';
import { flowOf, flowStates, pressureSlope } from './pressure.js';
import type { DiscreteSystem } from './system.js';

/** With fewer nodes the velocity loses its fourth order. */
const EXTRAPOLATED_FROM = 5;

/** An axis' part of continuity and of the pressure's term, and whether they vary along that axis alone. */
function partsAlong(
  system: DiscreteSystem,
  axis: number,
): { divergence: Expr; gradient: Expr; isExact: boolean } {
  const [flow, { problem }] = [flowOf(system), system];
  const terms = fieldsOf(flow.continuity).filter(({ name }) => name === flow.velocities[axis]);
  const written = [flow.factors[axis], ...terms.map((term) => partial(flow.continuity, term))];
  const isExact = written.every(
    ({ uses }) =>
      (uses & Uses.space & ~(1 << axis)) === 0 &&
      !(problem.axes[axis].periodic && uses & Uses.space),
  );
  const [factor, ...others] = isExact
    ? written
    : valuesAt(written, problem, [typicalPoint(problem.domain)])[0].map(number);
  const { free } = system.derivatives;
  return {
    divergence: free.lower(sum(terms.map((term, k) => multiply(others[k], term)))),
    gradient: free.lower(multiply(factor, pressureSlope(flow, axis))),
    isExact,
  };
}

/** From the inner nodes to all. An open face has 0. */
function pressureLine(system: DiscreteSystem, axis: number): Embedding {
  const line = system.problem.axes[axis];
  const { nodes, periodic } = line;
  const points = nodes.length;
  const inner = { ...line, nodes: nodes.subarray(1, -1), uniform: false };
  const count = Math.min(isGlobal(line) ? Infinity : EXTRAPOLATED_FROM, points - 2);
  const closed = [0, 1].filter(
    (side) =>
      !periodic && !flowOf(system).open.some((face) => face.axis === axis && face.side === side),
  );
  const ends = closed.map((side) => ({
    node: side * (points - 1),
    ...localInterpolation(inner, nodes.at(-side)!, count),
  }));
  const weighing = (values: Float64Array): Float64Array =>
    periodic ? values : Float64Array.of(0, ...values, 0);
  return {
    points,
    weighing,
    extended(values) {
      const whole = weighing(values);
      for (const { node, start, weights } of ends) whole[node] = dot(weights, values, start);
      return whole;
    },
  };
}

const FIFTH_DIFFERENCE = [-1, 5, -10, 10, -5, 1];

/**
 * A difference hardly sees a sawtooth, so a singular corner leaves one in the pressure, though not in
 * the velocity. 1 − δᵀδ/1024 for the fifth difference δ takes it out, and changes a smooth pressure by h⁵.
 */
function withoutSawtooth(values: Float64Array): Float64Array {
  const [smooth, difference] = [values.slice(), Float64Array.from(FIFTH_DIFFERENCE)];
  for (let first = 0; first + difference.length <= values.length; first++)
    addScaled(smooth, -dot(difference, values, first) / 1024, difference, first);
  return smooth;
}

/** Modes of the divergence of the gradient along one axis. */
export interface PressureModes extends Omit<AxisModes, 'symbol'> {
  /** An azimuth has none where those of the axis outside it take them in. */
  readonly values?: ModeSymbol;
  /** For the pressure that is shown. */
  readonly smoothing?: LineTransform;
}

type Found = { matrix: Matrix; basis: Eigenbasis } & Omit<PressureModes, 'values' | 'isExact'>;

/** A density that a slider changes leaves the modes as they are, and a square has them twice. */
const recent: Found[] = [];

const isAlike = (a: Matrix, b: Matrix): boolean =>
  a.length === b.length &&
  a.every((row, i) => row.every((entry, j) => Math.abs(entry - b[i][j]) < 1e-12));

/** The divergence of the gradient along an axis, at its inner nodes, for one `wave` round a pole. */
function matrixAlong(
  system: DiscreteSystem,
  axis: number,
  environment: Environment,
  wave = 0,
): Matrix {
  const { pressure, velocities } = flowStates(system);
  const { divergence, gradient } = partsAlong(system, axis);
  const [velocity, potential] = [velocities[axis], pressure].map(
    (state) => new ClosedLine(system, state, axis, { environment }, wave),
  );
  const embedding = pressureLine(system, axis);
  const [depth, slopes] = [Number(!system.problem.axes[axis].periodic), potential.rows(gradient)];
  const count = velocity.points - 2 * depth;
  const inner = velocity
    .rows(divergence)
    .slice(depth - velocity.from, depth - velocity.from + count);
  const columns = identity(count).map((unit) =>
    times(inner, velocity.evolvedPart(times(slopes, embedding.extended(unit)))),
  );
  return transpose(columns);
}

const valuesOf = (basis: Eigenbasis, matrix: Matrix): Spectral =>
  withNullMode(
    basis.values,
    matrix.map((weights) => ({ start: 0, weights })),
    basis,
  );

function modesAlong(system: DiscreteSystem, axis: number, environment: Environment): PressureModes {
  const { divergence, gradient, isExact } = partsAlong(system, axis);
  const line = system.problem.axes[axis];
  const points = line.nodes.length;
  if (line.periodic && line.uniform) {
    const { pressure, velocities } = flowStates(system);
    const [a, b] = [divergence, gradient].map((part, k) => {
      const closed = new ClosedLine(system, k ? pressure : velocities[axis], axis, { environment });
      return waveSymbol(closed.rows(part, 1)[0], 0, points, points);
    });
    const own = a.own.map((_, k) => -a.partner[k] * b.partner[k]);
    return {
      ...waveTransforms(points, 'periodic'),
      count: points,
      isExact,
      values: { own, partner: own.map(() => 0) },
    };
  }
  const [embedding, depth] = [pressureLine(system, axis), Number(!line.periodic)];
  const whole = matrixAlong(system, axis, environment);
  const size = Math.max(...whole.map(largest));
  const matrix = whole.map((row) => row.map((entry) => entry / size));
  let found = recent.find((own) => isAlike(own.matrix, matrix));
  if (!found) {
    const basis = diagonalise(matrix);
    const images = identity(points).map((unit) =>
      embedding.extended(withoutSawtooth(unit.subarray(depth, points - depth))),
    );
    const operator = matrixOperator(transpose(images));
    const smoothing = isGlobal(line) ? undefined : ({ kind: 'dense', operator } as const);
    recent.unshift((found = { matrix, basis, ...denseTransforms(basis, embedding), smoothing }));
    recent.splice(4);
  }
  const { own, partner } = valuesOf(found.basis, matrix);
  return {
    ...found,
    isExact,
    values: {
      own: own.map((value) => value * size),
      partner: partner.map((value) => value * size),
    },
  };
}

/** A first derivative's square is 0 on the mean and on the shortest wave, but for this share of its largest value. */
const UNSEEN = 1e-13;

/**
 * Where the azimuth's part varies along the axis outside it alone, as by 1/r², each of its waves gets
 * its own modes along that axis.
 */
function nested(
  system: DiscreteSystem,
  modes: PressureModes[],
  environment: Environment,
): PressureModes[] {
  const { problem } = system;
  const [azimuth, axis] = curvedAxes(problem);
  if (axis === undefined || !problem.axes[azimuth].periodic || !modes[axis].isExact) return modes;
  const { continuity, factors, velocities } = flowOf(system);
  const slope = field(velocities[azimuth], raise(NO_ORDERS, azimuth));
  const factor = multiply(factors[azimuth], partial(continuity, slope));
  const isPlain = partial(continuity, field(slope.name)) === ZERO && problem.axes[azimuth].uniform;
  if (!isPlain || modes[azimuth].isExact || factor.uses & Uses.space & ~(1 << axis)) return modes;

  const [{ nodes }, at] = [problem.axes[axis], typicalPoint(problem.domain)];
  // The azimuth's own values are for a typical point, and for the parameters as first given.
  const [[typical]] = valuesAt([factor], problem, [at]);
  const ratios = nodes
    .subarray(1, -1)
    .map((x) => evaluate(factor, { ...environment, at: at.with(axis, x) }) / typical);
  const matrices = WAVES.map((wave) => matrixAlong(system, axis, environment, wave));
  const { own, partner } = modes[azimuth].values!;
  const least = UNSEEN * largest(own);
  const values = { own: own.map((value) => (Math.abs(value) > least ? value : 0)), partner };
  const link: Link = {
    ...{ axis, isExact: true, work: nodes.length ** 3 },
    modes(value, place) {
      const matrix = matrices[waveAt(system, axis, value, place)].map((row, i) =>
        row.with(i, row[i] + value * ratios[i]),
      );
      const basis = diagonalise(matrix);
      return {
        basis: value === 0 ? { ...basis, values: valuesOf(basis, matrix) } : basis,
        line: pressureLine(system, axis),
      };
    },
  };
  const outer = nestedModes(system.shape, link, { values: innermost(azimuth, values) });
  return modes
    .with(azimuth, { ...modes[azimuth], isExact: true, values: undefined })
    .with(axis, { ...outer, smoothing: modes[axis].smoothing });
}

/** One for each axis. The operator is the sum of their values. */
export const pressureModes = (system: DiscreteSystem, environment: Environment): PressureModes[] =>
  nested(
    system,
    system.problem.axes.map((_, axis) => modesAlong(system, axis, environment)),
    environment,
  );
