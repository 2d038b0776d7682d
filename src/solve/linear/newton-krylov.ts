/**
 * Newton's method with GMRES, in which the Jacobian is a difference of residuals (Knoll and Keyes, 2004).
 * The preconditioner acts from the left, so the residual is in the units of the unknowns and estimates their error.
 */
import type { Backend } from '../../backend/backend.js';
import { brief } from '../../errors.js';
import { Gmres } from './gmres.js';
import { type Vector, VectorSpace } from './vectors.js';

export interface Equations {
  /** They hold the first guess, and are changed in place. */
  readonly unknowns: Vector;
  readonly isLinear: boolean;
  /** Imposes the conditions on the unknowns, and sets `target` to the residual times an approximate inverse of its Jacobian. */
  residual(target: Vector): Promise<void> | void;
  /** Fits the approximate inverse to the present unknowns. */
  refresh?(): Promise<void>;
  /** Moves the unknowns back where an update from `start` has gone too far, as across a pole. */
  restrain?(start: Vector): void;
}

export interface Goal {
  /** For the root mean square of the residual, as a share of each unknown's size. */
  readonly tolerance: number;
  /** The same, where rounding stops all progress. */
  readonly tolerated?: number;
  /** The least size that each unknown counts as having. */
  readonly sizes?: readonly number[];
  readonly mostIterations?: number;
}

export interface Outcome {
  readonly isConverged: boolean;
  readonly residual: number;
  readonly tolerance: number;
  /** Evaluations of the residual. */
  readonly iterations: number;
  /** Updates of the unknowns. */
  readonly steps: number;
}

export const describeFailure = ({ residual, tolerance, iterations }: Outcome): string =>
  `after ${iterations} iterations its relative residual is ${Number.isFinite(residual) ? brief(residual, 3) : 'not finite'}, ` +
  `where ${brief(tolerance, 2)} is needed`;

const CYCLE = 40;
const MOST_ITERATIONS = 800;
const MOST_HALVINGS = 12;
/** So many steps in a row that gain less than a tenth end the search. */
const MOST_STALLS = 6;
/** Up to this size, and down to its reciprocal, an array's squares can be summed in float32 without a scale. */
const WIDEST_UNSCALED = 1e12;

export class NewtonKrylov {
  private readonly space: VectorSpace;
  private readonly gmres: Gmres;
  private vectors?: Record<'residual' | 'start' | 'step', Vector>;

  constructor(
    private readonly backend: Pick<Backend, 'algebra' | 'epsilon'>,
    states: number,
    points: number,
    cycle = CYCLE,
  ) {
    this.space = new VectorSpace(backend.algebra, states, points);
    this.gmres = new Gmres(this.space, cycle);
  }

  /** On return the unknowns meet their conditions, whether or not they have converged. */
  async solve(equations: Equations, goal: Goal): Promise<Outcome> {
    const {
      space,
      backend: { algebra, epsilon },
    } = this;
    const { unknowns, isLinear } = equations;
    const { residual, start, step } = (this.vectors ??= {
      residual: space.create(),
      start: space.create(),
      step: space.create(),
    });
    const tolerance = Math.max(goal.tolerance, 2 * epsilon);
    // Where rounding stops all progress, a residual this small is as good as can be had.
    const tolerated = Math.max(tolerance, goal.tolerated ?? epsilon ** 0.62);
    const floors = space.scales.map((_, k) => goal.sizes?.[k] ?? 0);
    const measured = async (): Promise<number> => {
      // Asked together, the two cost one wait for a device.
      const [sizes, squares] = await Promise.all([
        algebra.largest([...unknowns, ...residual]),
        algebra.dots(residual.map((array) => ({ a: array, b: array, scale: 1 }))),
      ]);
      if (sizes.includes(Infinity)) return Infinity;
      space.scales = floors.map((floor, k) => {
        const size = Math.max(floor, sizes[k], sizes[k + floors.length]);
        // An unknown that tends to 0 would otherwise never be small beside itself.
        floors[k] = Math.max(floor, 1e-4 * size);
        return size || 1;
      });
      const isInRange = sizes
        .slice(floors.length)
        .every((size) => size === 0 || (size > 1 / WIDEST_UNSCALED && size < WIDEST_UNSCALED));
      return isInRange ? space.lengthFrom(squares) : space.length(residual);
    };
    const nudge = isLinear ? 1 : Math.sqrt(epsilon);
    const excess = async (direction: Vector, target: Vector): Promise<void> => {
      space.combine(unknowns, [
        [1, start],
        [nudge, direction],
      ]);
      await equations.residual(target);
      space.combine(target, [
        [1 / nudge, target],
        [-1 / nudge, residual],
        [-1, direction],
      ]);
    };

    await equations.residual(residual);
    let [length, iterations, steps, stalls] = [await measured(), 1, 0, 0];
    const most = goal.mostIterations ?? MOST_ITERATIONS;
    while (length > tolerance && length < Infinity && iterations < most && stalls < MOST_STALLS) {
      space.combine(start, [[1, unknowns]]);
      const forcing = isLinear ? 30 * epsilon : Math.max(Math.min(0.01, length), 3 * nudge);
      const products = await this.gmres.solve(
        excess,
        residual,
        length,
        Math.max(forcing * length, tolerance / 3),
        step,
      );
      iterations += products;
      steps++;
      let next = Infinity;
      for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
        space.combine(unknowns, [
          [1, start],
          [-(0.5 ** halvings), step],
        ]);
        equations.restrain?.(start);
        await equations.residual(residual);
        iterations++;
        next = await space.length(residual);
        if (next < length || isLinear || (length <= tolerated && next <= tolerated)) break;
      }
      const isSlow = !(next < 0.5 * length);
      stalls = next < 0.9 * length ? 0 : stalls + 1;
      if (next <= (isSlow ? tolerated : tolerance))
        return { isConverged: true, residual: next, tolerance, iterations, steps };
      if (equations.refresh && !isLinear && (isSlow || products > 8)) {
        await equations.refresh();
        await equations.residual(residual);
      }
      length = await measured();
    }
    return { isConverged: length <= tolerance, residual: length, tolerance, iterations, steps };
  }
}
