/** The grids that a steady problem on a shape is solved on: coarser ones for the estimate, and finer ones until that is met. */
import { InputError } from '../../errors.js';
import { SingularError } from '../../linalg/conditioning.js';
import type { Solution } from '../../solve/steady/solver.js';
import { type Compared, distrusted, GROSS, type Judged, thresholdOf } from './estimate.js';
import { compareOnShape } from './shape-estimate.js';
import type { Trials } from './trials.js';

interface Plan {
  /** Of one grid to the next. Halving the cells keeps a corner where it is among the nodes. */
  readonly ratio: number;
  /** The steps below the problem's own grid from which a chosen one may be reported. */
  readonly head: number;
  /** The error to aim for without `accuracy`. */
  readonly goal: number;
  /** The most unknowns for that aim, and for a result that has not converged. */
  readonly usual: number;
  readonly most: number;
}

/** On two axes, and on three. */
const PLANS: readonly Plan[] = [
  { ratio: 2, head: 0, goal: 1e-4, usual: 70_000, most: 280_000 },
  { ratio: Math.SQRT2, head: 1, goal: 1e-3, usual: 60_000, most: 160_000 },
];
/** An eigenvalue costs so many solves that its grids have this share of the unknowns. */
const FOR_EIGENVALUES = 0.45;
const FEWEST_POINTS = 9;
/** An error that is confined to this share of the shape is at a point. */
const AT_A_POINT = 0.01;

export function onShape(trials: Trials): Judged {
  const { solver } = trials;
  const { ratio, head, goal, usual, most } = PLANS[solver.outline.domain.length - 2];
  const pointsAt = (step: number): number[] => solver.region!.scaled(ratio ** step);
  /** The finest first. */
  const grids: Solution[] = [];
  const attempt = (step: number): Solution | Error => {
    const solution = trials.onPoints(pointsAt(step), grids[0]);
    if (!(solution instanceof Error)) grids.unshift(solution);
    return solution;
  };
  const judge = (solution = grids[0]): Compared | undefined => {
    if (grids.length < 2) return undefined;
    const judged = compareOnShape(solver, grids.slice(0, 3), solution);
    // A result that was mended is still the work of that solve.
    trials.seconds.set(judged.solution, trials.seconds.get(solution)!);
    return solver.missed(solution.points).length > 0 ? distrusted(judged) : judged;
  };
  const fits = (step: number, limit: number): boolean =>
    solver.unknowns(pointsAt(step)) <= limit * (solver.count > 0 ? FOR_EIGENVALUES : 1);
  const isMet = (judged?: Compared): boolean =>
    grids.length > 2 && judged!.estimate.relative <= (solver.accuracy ?? goal);

  /** Whether the error comes from a singular place, and falls too slowly for one more grid to meet the aim. */
  const isStuck = (before?: Compared, now?: Compared): boolean =>
    Boolean(
      before && now && !now.misses && (now.extent! < AT_A_POINT || solver.region!.isRough()),
    ) &&
    now!.estimate.relative ** 2 / before!.estimate.relative > thresholdOf(solver) &&
    now!.difference > before!.difference / ratio ** 2;

  // The coarse grids come first, since each is a start for the next. One may be too coarse for the outline.
  let step = solver.fixed ? -2 : -2 - head;
  for (; step < 0; step++) {
    const isTried = Math.min(...pointsAt(step)) >= FEWEST_POINTS;
    const solution = isTried ? attempt(step) : undefined;
    if (solution instanceof SingularError && solution.field) throw solution;
    if (solution instanceof InputError && step === -1 && head === 0) attempt(-0.5);
    const early = grids.length > 2 ? judge() : undefined;
    if (!solver.fixed && isMet(early)) return early!;
  }
  const own = attempt(0);
  if (own instanceof Error) throw own;
  let judged = judge();
  if (solver.fixed) {
    if (!judged && fits(0.5, most) && !(attempt(0.5) instanceof Error)) judged = judge(own);
    return judged ?? { solution: own };
  }
  let before: Compared | undefined;
  for (step = 1; !isMet(judged); step++) {
    if (!fits(step, usual) && isStuck(before, judged)) break;
    before = judged;
    if (!fits(step, judged?.estimate.converged && !solver.accuracy ? usual : most)) break;
    const finer = attempt(step);
    // A singular problem looks regular on a grid too coarse to hold its null vector.
    if (finer instanceof SingularError && !(judged && judged.difference <= GROSS)) throw finer;
    if (finer instanceof Error) break;
    judged = judge();
  }
  return { ...(judged ?? { solution: own }), isBest: true };
}
