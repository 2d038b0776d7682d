/** Approximate inverses of a large problem's Jacobian on the host, and the order in which to try them. */
import { closuresAlong } from '../../../discrete/closure.js';
import type { DiscreteSystem } from '../../../discrete/system.js';
import { expand, linearForm } from '../../../language/derivative.js';
import { evaluate } from '../../../language/evaluate.js';
import { fieldsOf, isApplied, isUniform, nodesOf, ZERO } from '../../../language/expression.js';
import { multigrid } from '../../../linalg/multigrid/cycle.js';
import { dot } from '../../../linalg/rows.js';
import { hartleyPair, transformWork } from '../../../linalg/transforms.js';
import { FastInverse } from '../../linear/inverse.js';
import type { Iterative } from '../result.js';
import type { LowOrder } from './low-order.js';
import type { Residuals, State } from './residuals.js';

/** Overwrites residuals with about J⁻¹ times them. */
export type Inverse = (residuals: State) => Promise<void> | void;

export interface Preconditioner {
  readonly name: Iterative['preconditioner'];
  at(state: State): Inverse;
}

/** On a longer line, finding the modes and taking dense products with them costs more than multigrid. */
const LONGEST_DENSE = 260;

const sumOf = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);

/** For a `floating` field it leaves out the mean of the residual, and gives a correction with a mean of 0. */
export function multigridInverse(
  { matrix, scales }: LowOrder,
  floating: readonly boolean[],
): (residuals: State) => void {
  const cycle = multigrid(matrix, floating);
  const right = scales.map(({ length }) => new Float64Array(length));
  const totals = scales.map((own, f) => (floating[f] ? sumOf(own) : 0));
  return (residuals) => {
    residuals.forEach((own, f) => {
      const [scale, scaled] = [scales[f], right[f]];
      const mean = floating[f] ? dot(scale, own) / totals[f] : 0;
      for (let p = 0; p < own.length; p++) scaled[p] = scale[p] * (mean - own[p]);
    });
    cycle(right, residuals);
    residuals.forEach((own, f) => {
      if (!floating[f]) return;
      const [scale, mean] = [scales[f], dot(scales[f], own) / totals[f]];
      for (let p = 0; p < own.length; p++) if (scale[p] !== 0) own[p] -= mean;
    });
  };
}

/** Those of one field's equation, if it has only constant multiples of the field and of its plain second derivatives. */
function constantFactors({ system, parameters }: Residuals): { reaction: number } | undefined {
  const { problem, closures } = system;
  const [{ state, rate, expanded }, other] = problem.states;
  const roots = [expanded, ...closures.flatMap(({ residuals }) => residuals)];
  const forms = roots.map((root) => linearForm(root, () => true)?.coefficients);
  const fluxes = nodesOf([rate]).flatMap((node) =>
    isApplied(node, 'derivative')
      ? linearForm(expand(node.operands[0]), () => true)?.coefficients
      : [],
  );
  const isConstant = [...forms, ...fluxes].every(
    (own) => own && [...own.values()].every(isUniform),
  );
  if (other || !isConstant) return undefined;
  if ([...forms[0]!.keys()].some(({ space }) => space.includes(1))) return undefined;
  return { reaction: evaluate(forms[0]!.get(state) ?? ZERO, { parameters }) };
}

/** Whether both ends give the value, or both the slope alone, so that a sine or a cosine series fits. */
function hasLikeEnds({ closures }: DiscreteSystem, axis: number): boolean {
  const ends = closuresAlong(closures, 0, axis).map(({ residuals }) => fieldsOf(...residuals));
  return ends.every((terms) => terms.length === 1 && terms[0] === ends[0][0]);
}

const isFast = (points: number, periodic: boolean): boolean =>
  transformWork(hartleyPair(points, periodic ? 'periodic' : 'odd')[0]) < LONGEST_DENSE / 2;

export function preconditionersFor(
  residuals: Residuals,
  floating: readonly boolean[],
  isLinear: boolean,
): Preconditioner[] {
  const { system, backend, parameters } = residuals;
  const byMultigrid: Preconditioner = {
    name: 'multigrid',
    at: (state) => multigridInverse(residuals.lowOrder(state), floating),
  };
  const byTransforms: Preconditioner = {
    name: 'transforms',
    at(values) {
      const [{ expanded }] = system.problem.states;
      const inverse = new FastInverse(backend.algebra, system, 0, expanded, 'exact');
      inverse.prepare({ environment: { parameters, time: 0 }, values });
      return ([own]) => inverse.apply(own, own);
    },
  };
  const factors = isLinear && constantFactors(residuals);
  if (!factors) return [byMultigrid];
  const isQuick = system.problem.axes.every(
    ({ nodes: { length }, uniform, periodic }, axis) =>
      length <= LONGEST_DENSE ||
      (uniform && (periodic || hasLikeEnds(system, axis)) && isFast(length, periodic)),
  );
  // Multigrid needs a fine coarsest level for waves. On a line it is as quick as any transform.
  const suits = system.problem.axes.length > 1 && (isQuick || factors.reaction > 0);
  return suits ? [byTransforms, byMultigrid] : [byMultigrid, byTransforms];
}
