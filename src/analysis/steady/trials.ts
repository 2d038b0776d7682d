/** The solves of one steady problem: each is announced and timed, and may fail. */
import { InputError, NumericalError } from '../../errors.js';
import type { Cutting, Elements, Solution, SteadySolver } from '../../solve/steady/solver.js';

/** A second grid may order close eigenvalues otherwise, so it computes a few more. */
const SPARE_EIGENVALUES = 2;

export const nodeCounts = ({ points, cuts }: Cutting): number[] =>
  points.map((n, axis) => n * (cuts[axis].length + 1));

/** A grid of our own choosing may not suit the basis, and may fail where the user's did not. */
export function asFailure(error: unknown): Error {
  if (error instanceof NumericalError || error instanceof InputError) return error;
  throw error;
}

function caught(solve: () => Solution): Solution | Error {
  try {
    return solve();
  } catch (error) {
    return asFailure(error);
  }
}

export class Trials {
  /** The seconds that each solution took. */
  readonly seconds = new WeakMap<Solution, number>();
  private readonly count: number;
  private known?: { readonly elements?: Elements };

  constructor(
    readonly solver: SteadySolver,
    private readonly onGrid?: (points: readonly number[]) => void,
  ) {
    this.count = solver.count && solver.count + SPARE_EIGENVALUES;
  }

  get elements(): Elements | undefined {
    return (this.known ??= { elements: this.solver.elements?.() }).elements;
  }

  private timed(solve: () => Solution): Solution {
    const started = performance.now();
    const solution = solve();
    this.seconds.set(solution, (performance.now() - started) / 1000);
    return solution;
  }

  /** The solution on the problem's first grid. A failure is thrown. */
  first(): Solution {
    const { outline, count } = this.solver;
    this.onGrid?.(outline.points);
    return this.timed(() => this.solver.solve(outline.points, count));
  }

  onPoints(points: readonly number[], near?: Solution, hasSpares = true): Solution | Error {
    const count = hasSpares ? this.count : this.solver.count;
    this.onGrid?.(points);
    return caught(() => this.timed(() => this.solver.solve(points, count, near)));
  }

  /** By iteration. A failure is thrown. */
  async iterated(points: readonly number[], near?: Solution): Promise<Solution> {
    const started = performance.now();
    this.onGrid?.(points);
    const solution = await this.solver.iterate!(points, this.solver.count, near);
    this.seconds.set(solution, (performance.now() - started) / 1000);
    return solution;
  }

  onElements(cutting: Cutting, near: Solution | undefined, spend: () => boolean): Solution | Error {
    this.onGrid?.(nodeCounts(cutting));
    return caught(() => this.timed(() => this.elements!.solve(cutting, this.count, near, spend)));
  }
}
