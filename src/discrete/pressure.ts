/**
 * The pressure of a flow on the velocities' own nodes. Continuity holds at the inner nodes, where the
 * pressure lives. At a closed face it is extrapolated, which leaves the divergence of its gradient no
 * checkerboard to miss. On a polynomial axis this is the P(N)-P(N−2) method (Bernardi and Maday, 1988).
 */
import { isJump, partial } from '../language/derivative.js';
import { evaluate, type ParameterValues } from '../language/evaluate.js';
import {
  type Expr,
  field,
  fieldsOf,
  multiply,
  NO_ORDERS,
  nodesOf,
  raise,
  TIME,
  Uses,
  ZERO,
} from '../language/expression.js';
import { typicalPoint } from '../model/domain.js';
import { valuesOnFace } from '../model/faces.js';
import { type Flow, stateIndex } from '../model/model.js';
import { NO_CONDITIONS } from './boundary.js';
import { type Box, triple } from './grid.js';
import { regroup } from './regroup.js';
import { type DiscreteSystem, forEvaluator } from './system.js';

export const flowOf = ({ problem }: DiscreteSystem): Flow => problem.flow!;

export const flowStates = ({
  problem,
}: DiscreteSystem): { pressure: number; velocities: number[] } => ({
  pressure: stateIndex(problem, field(problem.flow!.pressure)),
  velocities: problem.flow!.velocities.map((name) => stateIndex(problem, field(name))),
});

/** The inverse of the density, at a typical point. */
export const mobilityOf = (system: DiscreteSystem, parameters: ParameterValues): number =>
  Math.abs(
    evaluate(flowOf(system).factors[0], { parameters, at: typicalPoint(system.problem.domain) }),
  );

export const pressureSlope = ({ pressure }: Flow, axis: number): Expr =>
  field(pressure, raise(NO_ORDERS, axis));

/** An evaluator of some expressions, with no conditions. Its other rates are 0. */
function evaluating(system: DiscreteSystem, rates: ReadonlyMap<number, Expr>): DiscreteSystem {
  const lowered = regroup(
    system.states.map((_, state) => system.derivatives.free.lower(rates.get(state) ?? ZERO)),
  );
  return { ...forEvaluator(system, lowered), boundary: NO_CONDITIONS };
}

/** The pressure's rate is the residual of continuity at the inner nodes. */
export function divergenceSystem(system: DiscreteSystem): DiscreteSystem {
  const { pressure } = flowStates(system);
  const own = evaluating(system, new Map([[pressure, flowOf(system).continuity]]));
  const depth = (axis: number): number => Number(system.problem.axes[axis]?.periodic === false);
  const inner: Box = {
    from: triple(depth),
    to: triple((axis) => system.shape[axis] - depth(axis)),
  };
  return { ...own, states: own.states.with(pressure, { ...own.states[pressure], evolved: inner }) };
}

/** Each velocity's rate is the pressure's term in its equation. */
export function gradientSystem(system: DiscreteSystem): DiscreteSystem {
  const flow = flowOf(system);
  const terms = flowStates(system).velocities.map(
    (state, axis) => [state, multiply(flow.factors[axis], pressureSlope(flow, axis))] as const,
  );
  return evaluating(system, new Map(terms));
}

/** Data that are not smooth formulas count as changing within this share of the run. */
const BRISK = 0.05;

/** The time within which what continuity asks of the velocities changes, or Infinity if it does not. */
export function dataTime(system: DiscreteSystem): number {
  const { problem, closures } = system;
  const { continuity, velocities } = flowOf(system);
  const span = problem.timing.end - problem.timing.start || 1;
  const moves = (root: Expr): boolean =>
    (root.uses & Uses.time) !== 0 || fieldsOf(root).some(({ name }) => !velocities.includes(name));
  const times = closures
    .filter(({ state, face }) => state === flowStates(system).velocities[face.axis])
    .flatMap(({ residuals, face }) =>
      residuals.filter(moves).map((residual) => {
        const first = partial(residual, TIME);
        const third = partial(partial(first, TIME), TIME);
        const samples = valuesOnFace([first, third], problem, face);
        const [slope, bend] = [0, 1].map((k) =>
          Math.max(...samples.map((own) => Math.abs(own[k]))),
        );
        const isSmooth = !nodesOf([first, residual]).some(isJump) && slope > 0 && bend >= 0;
        return isSmooth ? Math.min(Math.sqrt(slope / bend), 4 * span) : BRISK * span;
      }),
    );
  return Math.min(moves(continuity) ? BRISK * span : Infinity, ...times);
}
