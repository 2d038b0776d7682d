/** Solving on more than one grid: for the error estimate, and to choose a grid when none is given. */
import { InputError } from '../errors.js';
import { SingularError } from '../linalg/conditioning.js';
import { MAX_UNKNOWNS, type Solution, type SteadySolver } from '../solve/steady/solver.js';
import { onElements } from './steady/adapt.js';
import {
  compare,
  type Compared,
  distrusted,
  GROSS,
  type Judged,
  ROUNDING_SPREAD,
} from './steady/estimate.js';
import { onShape } from './steady/shape.js';
import { asFailure, type Trials } from './steady/trials.js';

/** Without `accuracy`, refinement stops at this difference, or at the second once grids are costly. */
const GOALS = { cheap: 1e-9, costly: 1e-5 };
const CHEAP_UNKNOWNS = 700;
const COSTLY_UNKNOWNS = 1200;
const MOST_REFINED = { unknowns: 2400, points: 500 };
/** The ratio of one grid to the next, by the number of axes. */
const GROWTH = [1.5, 1.35, 1.2];
/** The same for a coarser grid. On several axes it must cost a small part of the given one. */
const SHRINKING = [0.8, 0.75, 0.8];
/** An axis of a large grid that would have fewer points than this gains two instead. */
const FEWEST_POINTS = 7;
/** By the number of axes, how many of the problem's own grids are tried before elements. */
const OWN_GRIDS = [4, 3, 2];
/** Above this difference, a line's two grids may both be far from resolving the solution. */
const DOUBTFUL = 0.01;
/** The share of the usual work that elements get when they only check a given grid. */
const CHECKING_EFFORT = 0.3;

/** Steps are even, since some bases need an odd count. */
const resized = (points: readonly number[], ratio: number): number[] =>
  points.map(
    (n) => n + 2 * Math.sign(ratio - 1) * Math.max(1, Math.round((n * Math.abs(ratio - 1)) / 2)),
  );

const finer = (points: readonly number[]): number[] =>
  resized(points, Math.max(...points) > 48 ? 1.25 : GROWTH[points.length - 1]);

function onSecondGrid(trials: Trials, solution: Solution): Compared | undefined {
  const { solver } = trials;
  const { points } = solution;
  // On a short line a spline's inner and end errors can cancel, so that a near grid errs alike.
  const isDoubled =
    points.length === 1 &&
    points[0] <= 48 &&
    solver.count === 0 &&
    solution.expansions[0].kind === 'other';
  const [fine, coarse] = [
    isDoubled ? resized(points, 2) : finer(points),
    resized(points, SHRINKING[points.length - 1]),
  ];
  const cost = solver.unknowns(fine);
  let judged: Compared | undefined;
  let singular: SingularError | undefined;
  // A coarser grid is cheap but may overstate the error, so only its good news is final.
  const isCheap = points.length === 1 && cost <= CHEAP_UNKNOWNS;
  for (const second of isCheap ? [fine, coarse] : [coarse, fine]) {
    const affordable = judged ? MOST_REFINED.unknowns : MAX_UNKNOWNS;
    if (second === fine && cost > affordable) continue;
    const other = trials.onPoints(second, solution, second === fine || points.length === 1);
    if (other instanceof SingularError && second === fine && solver.count === 0) singular = other;
    if (other instanceof Error) continue;
    judged = compare(solver, solution, other);
    if (judged.estimate.converged || second === fine) break;
  }
  // A singular problem looks regular on a grid too coarse to hold its null vector.
  if (singular && !(judged && judged.difference <= GROSS)) throw singular;
  return judged;
}

/** Where a second grid cannot be relied on, the solution on elements shows the error instead. */
function confirmed(trials: Trials, solution: Solution, judged: Compared | undefined): Judged {
  const { solver } = trials;
  const misses = solver.missed(solution.points).length > 0;
  const isLine = solution.points.length === 1;
  // Through a step a polynomial converges erratically, so two grids may agree by chance.
  const isErratic = (difference: number): boolean =>
    solver.features().some(({ kind }) => kind !== 'smooth') &&
    (isLine ||
      (difference > GOALS.costly && solution.expansions.every(({ kind }) => kind !== 'other'))) &&
    trials.elements?.areBreaksMet === false;
  const isDoubtful = judged
    ? (isLine && solver.count === 0 && judged.difference > DOUBTFUL) || isErratic(judged.difference)
    : isLine;
  if (!misses && !isDoubtful) return judged ?? { solution };

  const goal = 0.01 * Math.min(solver.accuracy ?? 1, isLine ? 1e-6 : DOUBTFUL);
  const reference = trials.elements && onElements(trials, goal, undefined, CHECKING_EFFORT);
  if (reference && !(reference instanceof Error)) {
    const exact = compare(solver, solution, reference.solution, true);
    const isSharp = reference.estimate.relative <= Math.max(goal, 0.3 * exact.estimate.relative);
    // Another branch of a nonlinear problem says nothing of this one's error.
    const isSameBranch =
      misses || solution.iterations <= 1 || !judged || exact.difference < 30 * judged.difference;
    if (isSharp && isSameBranch) {
      const points = judged?.estimate.points ?? exact.estimate.points;
      const difference = judged?.difference ?? exact.difference;
      const isHidden = misses && difference < 0.1 * exact.difference;
      return { ...exact, misses: isHidden, difference, estimate: { ...exact.estimate, points } };
    }
  }
  return judged && misses ? distrusted(judged) : (judged ?? { solution });
}

function onGivenGrid(trials: Trials): Judged {
  const solution = trials.first();
  return confirmed(trials, solution, onSecondGrid(trials, solution));
}

/** A grid too large for the direct solver. The second is coarser, and starts from the first's solution. */
export async function iterateAndJudge(trials: Trials): Promise<Judged> {
  const { solver } = trials;
  const { points } = solver.outline;
  const solution = await trials.iterated(points);
  const coarse = resized(points, SHRINKING[points.length - 1]).map((count, axis) =>
    count < FEWEST_POINTS ? points[axis] + 2 : count,
  );
  const other = await trials.iterated(coarse, solution).catch(asFailure);
  const judged = other instanceof Error ? undefined : compare(solver, solution, other);
  return confirmed(trials, solution, judged);
}

/** The problem's own grids, each finer than the last. */
class Ladder {
  best?: Compared;
  last?: Solution;
  failure?: Error;
  /** Whether finer grids have nothing more to give: the goal is met, or rounding has taken over. */
  isSettled = false;
  private isOver = false;
  private failures = 0;
  /** By how much the last grid reduced the difference. */
  private gain = 1;
  private points: readonly number[];

  constructor(private readonly trials: Trials) {
    this.points = trials.solver.outline.points;
  }

  /** Tries so many more grids, and goes on while the last two promise the goal soon. */
  climb(rungs: number): void {
    const { solver } = this.trials;
    for (let rung = 0; !this.isOver && !this.isSettled; rung++, this.points = finer(this.points)) {
      const { points, best } = this;
      const unknowns = solver.unknowns(points);
      const goal = solver.accuracy ?? (unknowns > COSTLY_UNKNOWNS ? GOALS.costly : GOALS.cheap);
      this.isSettled = Boolean(best?.estimate.converged && best.difference <= goal);
      const tooFine = unknowns > MOST_REFINED.unknowns || Math.max(...points) > MOST_REFINED.points;
      this.isOver = tooFine && Boolean(this.last ?? this.failure);
      const isPromising = best && best.difference * this.gain ** 3 <= goal && !best.misses;
      if (this.isSettled || this.isOver || (rung >= rungs && !isPromising)) return;
      const solution = this.trials.onPoints(points, this.last);
      this.failure = solution instanceof Error ? solution : undefined;
      if (!(solution instanceof Error)) this.judge(solution);
      // Newton's method may fail only because the grid cannot resolve the solution.
      else this.isOver = !isHopeful(solution) || ++this.failures >= 5 || unknowns >= 300;
    }
  }

  private judge(solution: Solution): void {
    const { solver } = this.trials;
    const [coarser, best] = [this.last, this.best];
    this.last = solution;
    if (!coarser) return;
    const compared = compare(solver, solution, coarser);
    const judged = solver.missed(solution.points).length > 0 ? distrusted(compared) : compared;
    const { difference, estimate } = judged;
    this.gain = best ? Math.min(1, difference / best.difference) : 1;
    const isRounding =
      difference > (solver.accuracy ?? GOALS.cheap) &&
      difference < Math.min(ROUNDING_SPREAD * solution.rounding, GOALS.costly);
    // If the finer grid's rounding explains the difference, the coarser grid is the better one.
    if (!judged.misses && isRounding) {
      const isKept = best && !best.misses && best.difference < difference;
      this.best = isKept ? best : compare(solver, coarser, solution);
      this.isSettled = true;
      return;
    }
    const improves = !best || best.misses || difference < best.difference;
    // Once the differences are small and grow again, rounding has taken over.
    if (
      !improves &&
      best.difference < GOALS.costly &&
      !estimate.converged === !best.estimate.converged
    )
      this.isOver = true;
    else if (improves || best.difference > GROSS) this.best = judged;
  }
}

const isHopeful = (failure: Error): boolean =>
  !(failure instanceof SingularError || failure instanceof InputError);

/** Whether the data alone show that the first of the problem's own grids will not do. */
function needsElements({ solver, elements }: Trials, rungs: number): boolean {
  let { points } = solver.outline;
  for (let rung = 2; rung < rungs; rung++) points = finer(points);
  return (
    Boolean(elements?.mayReport) && (!elements!.areBreaksMet || solver.missed(points).length > 0)
  );
}

const goalOnElements = ({ accuracy, outline }: SteadySolver): number =>
  accuracy ?? (outline.domain.length === 1 ? GOALS.cheap : GOALS.costly);

function onChosenGrid(trials: Trials): Judged {
  const { solver } = trials;
  const ladder = new Ladder(trials);
  const rungs = OWN_GRIDS[solver.outline.domain.length - 1];
  const isSkipped = needsElements(trials, rungs);
  if (!isSkipped) ladder.climb(rungs);
  if (ladder.isSettled && ladder.best!.estimate.converged) return ladder.best!;

  let cut: Compared | Error | undefined;
  if (
    trials.elements?.mayReport &&
    !(ladder.failure && !isHopeful(ladder.failure) && !ladder.best)
  ) {
    const near = ladder.best && ladder.best.difference <= GROSS ? ladder.best.solution : undefined;
    cut = onElements(trials, goalOnElements(solver), near);
  }
  const found = cut instanceof Error ? undefined : cut;
  // On several axes the elements have used up the time, unless they failed.
  const isEnough = found && (found.estimate.converged || solver.outline.domain.length > 1);
  if (!isEnough) ladder.climb(Infinity);
  const { failure } = ladder;
  const own =
    failure && !(ladder.best && ladder.best.difference <= GROSS) ? undefined : ladder.best;
  // Elements can hide a singularity that the problem's own grids have found.
  if (failure && !own && !(found && found.difference <= GROSS)) throw failure;
  // If neither has converged, a singular point may set both errors, and elements confine it.
  const margin = own?.estimate.converged ? 1 : 10;
  const isOwnBetter =
    own &&
    trials.elements?.areBreaksMet &&
    margin * own.estimate.relative < (found?.estimate.relative ?? 0);
  const best = isOwnBetter ? own : (found ?? own);
  return { ...(best ?? onGivenGrid(trials)), isBest: true };
}

export function solveAndJudge(trials: Trials): Judged {
  if (trials.solver.region) return onShape(trials);
  return trials.solver.fixed ? onGivenGrid(trials) : onChosenGrid(trials);
}
