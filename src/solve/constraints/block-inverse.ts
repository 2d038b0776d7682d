/** The inverse of a block's linearised equations: exact where it can be, and a preconditioner otherwise. */
import type { OperatingPoint } from '../../discrete/closed-line.js';
import { type ConstraintBlock, isFloating } from '../../discrete/constraints.js';
import { FastInverse } from '../linear/inverse.js';
import type { Vector } from '../linear/vectors.js';
import type { SolverSetting } from './solver.js';

export interface BlockInverse {
  /** False if it is known not to be exact. */
  readonly mayBeExact: boolean;
  /** Whether preparing it takes as long as many solves. */
  readonly isCostly: boolean;
  prepare(point: OperatingPoint): void;
  apply(residuals: Vector, target: Vector): Promise<void>;
  /** The connected parts of the domain in which it leaves out the level of a block's state. A box is part 1. */
  freeParts(index: number): readonly number[];
}

/** On a box, by the modes of each state's own equation. */
export function modalInverse(
  { system, backend }: SolverSetting,
  block: ConstraintBlock,
): BlockInverse {
  const { axes, coordinates, states } = system.problem;
  const inverses = block.states.map(
    (state) =>
      new FastInverse(backend.algebra, system.unreduced!, state, states[state].expanded, 'exact'),
  );
  return {
    get mayBeExact() {
      const hasModes = block.isUniform || axes.length === 1 || Boolean(coordinates);
      return hasModes && !inverses.some(({ isApproximate }) => isApproximate);
    },
    isCostly: false,
    prepare: (point) => inverses.forEach((inverse) => inverse.prepare(point)),
    async apply(residuals, target) {
      for (const [k, inverse] of inverses.entries()) await inverse.apply(residuals[k], target[k]);
    },
    freeParts: (index) =>
      isFloating(system, block.states[index]) || inverses[index].isSingular ? [1] : [],
  };
}
