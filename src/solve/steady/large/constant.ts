/** One field whose equation has only constant multiples of itself and of its plain second derivatives. */
import { closuresAlong } from '../../../discrete/closure.js';
import { expand, linearForm } from '../../../language/derivative.js';
import { evaluate } from '../../../language/evaluate.js';
import {
  type Expr,
  field,
  fieldsOf,
  isApplied,
  isUniform,
  NO_ORDERS,
  nodesOf,
  raise,
  ZERO,
} from '../../../language/expression.js';
import { type Chain, separableMultigrid } from '../../../linalg/multigrid/separable.js';
import type { Residuals, State } from './residuals.js';
import { gapsOf, widthsOf } from './three-point.js';

export interface Constant {
  readonly reaction: number;
  /** For each axis, the factor on the second derivative. */
  readonly diffusion: readonly number[];
  /** For each wall of each axis, a/b in its condition a u + b u_n = …. */
  readonly transfers: readonly (readonly number[])[];
}

export function constantOf({ system, parameters }: Residuals): Constant | undefined {
  const { problem, closures } = system;
  const [{ state, rate, expanded }, other] = problem.states;
  const conditions = closures.flatMap(({ residuals }) => residuals);
  const fluxes = nodesOf([rate]).flatMap((node) =>
    isApplied(node, 'derivative') ? expand(node.operands[0]) : [],
  );
  const factorsOf = (root: Expr): ReadonlyMap<Expr, Expr> | undefined =>
    linearForm(root, () => true)?.coefficients;
  const isConstant = [expanded, ...conditions, ...fluxes]
    .map(factorsOf)
    .every((own) => own && [...own.values()].every(isUniform));
  if (other || !isConstant || fieldsOf(expanded).some(({ space }) => space.includes(1)))
    return undefined;
  const factor = (root: Expr, axis: number, order: number): number =>
    evaluate(factorsOf(root)!.get(field(state.name, raise(NO_ORDERS, axis, order))) ?? ZERO, {
      parameters,
    });
  const ratio = (root: Expr, axis: number, side: number): number => {
    const slope = factor(root, axis, 1);
    return slope === 0 ? Infinity : ((2 * side - 1) * factor(root, axis, 0)) / slope;
  };
  return {
    reaction: factor(expanded, 0, 0),
    diffusion: problem.axes.map((_, axis) => factor(expanded, axis, 2)),
    transfers: problem.axes.map((_, axis) =>
      closuresAlong(closures, 0, axis).map(({ residuals: [own] }, side) =>
        own ? ratio(own, axis, side) : 0,
      ),
    ),
  };
}

/** There is one if the operator is definite, and the nodes are even and lie between walls. */
export function separableInverse(
  { system }: Residuals,
  { reaction, diffusion, transfers }: Constant,
): ((residuals: State) => void) | undefined {
  const { problem, shape, states, fluxes } = system;
  const { from, to } = states[0].evolved;
  const losses = [-reaction, ...transfers.flat()];
  const isDefinite = losses.every((own) => own >= 0) && losses.some((own) => own > 0);
  const isEven = problem.axes.every(
    ({ uniform, periodic }, k) => uniform && !periodic && diffusion[k] > 0,
  );
  if (!isDefinite || !isEven) return undefined;
  const chains = problem.axes.map((line, axis): Chain => {
    const volumes = (fluxes.form.schemes[axis]?.volume ?? widthsOf(line)).subarray(
      from[axis],
      to[axis],
    );
    const [gap] = gapsOf(line);
    const conductances = new Float64Array(volumes.length + 1).fill(diffusion[axis] / gap);
    [from[axis], shape[axis] - to[axis]].forEach((cells, side) => {
      conductances[side * volumes.length] =
        diffusion[axis] / (cells * gap + 1 / transfers[axis][side]);
    });
    return { conductances, volumes };
  });
  const placeOf = (y: number, z: number): number =>
    ((z + from[2]) * shape[1] + y + from[1]) * shape[0] + from[0];
  const solve = separableMultigrid(chains, -reaction, placeOf);
  return ([own]) => solve(own, -1);
}
