/** Solving on more than one grid: for the error estimate, and to choose a grid when none is given. */
import { InputError, NumericalError } from '../errors.js';
import { SingularError } from '../linalg/conditioning.js';
import { modulus } from '../linalg/krylov.js';
import { difference, largest } from '../linalg/rows.js';
import type { Estimate } from '../solve/steady/result.js';
import { MAX_UNKNOWNS, type Solution, type SteadySolver } from '../solve/steady/solver.js';

/** A relative difference above this is warned of. */
export const CONVERGED = 1e-3;
/** With a difference above this, the two grids have nothing in common. */
const GROSS = 0.1;
/** Refinement stops at this difference, or at the second once grids are costly. */
const GOALS = { cheap: 1e-9, costly: 1e-5 };
const CHEAP_UNKNOWNS = 700;
const COSTLY_UNKNOWNS = 1200;
const MOST_REFINED = { unknowns: 2400, points: 500 };
/** The ratio of one grid to the next, by the number of axes. */
const GROWTH = [1.5, 1.35, 1.2];
/** A second grid may order close eigenvalues otherwise, so it computes a few more. */
const SPARE_EIGENVALUES = 2;

export interface Judged {
  readonly solution: Solution;
  readonly estimate?: Estimate;
}

/** Steps are even, since some bases need an odd count. */
const resized = (points: readonly number[], ratio: number): number[] =>
  points.map(
    (n) => n + 2 * Math.sign(ratio - 1) * Math.max(1, Math.round((n * Math.abs(ratio - 1)) / 2)),
  );

const finer = (points: readonly number[]): number[] =>
  resized(points, Math.max(...points) > 48 ? 1.25 : GROWTH[points.length - 1]);

/** At most a few hundred nodes of a line, since each costs an interpolation row. */
const thinned = (nodes: Float64Array): Float64Array =>
  nodes.length <= 400 ? nodes : nodes.filter((_, i) => i % Math.ceil(nodes.length / 300) === 0);

function compareFields(
  solver: SteadySolver,
  main: Solution,
  other: Solution,
): [Estimate['fields'], number] {
  const grid = main.nodes.map(thinned);
  const [ours, theirs] = [main.shape(grid), other.shape(grid)];
  const gaps = Object.fromEntries(
    Object.keys(ours).map((name) => [name, largest(difference(ours[name], theirs[name]))]),
  );
  const sizes = solver.primary.map((name) => Math.max(largest(ours[name]), largest(theirs[name])));
  // A field that is zero but for rounding has no size of its own to be judged by.
  const floor = 1e-7 * Math.max(...sizes) || 1;
  const ratios = solver.primary.map((name, k) => gaps[name] / Math.max(sizes[k], floor));
  return [gaps, Math.max(...ratios)];
}

/** Pairs each eigenvalue with the nearest one of the other grid that is still free. */
function eigenvalueGaps(solver: SteadySolver, main: Solution, other: Solution): number[] {
  const [ours, theirs] = [main.modes.slice(0, solver.count), other.modes];
  const pairs = ours.flatMap(({ eigenvalue: a }, i) =>
    theirs.map(({ eigenvalue: b }, j) => ({ i, j, gap: Math.hypot(a.re - b.re, a.im - b.im) })),
  );
  const gaps = new Map<number, number>();
  const taken = new Set<number>();
  for (const { i, j, gap } of pairs.sort((a, b) => a.gap - b.gap)) {
    if (gaps.has(i) || taken.has(j)) continue;
    gaps.set(i, gap);
    taken.add(j);
  }
  return ours.map(({ eigenvalue }, i) => {
    // A mode that this grid has missed shows as a gap between the moduli of equal rank.
    const missed = theirs[i] ? modulus(eigenvalue) - modulus(theirs[i].eigenvalue) : 0;
    return Math.max(gaps.get(i) ?? modulus(eigenvalue), missed);
  });
}

/** Each gap as a fraction of its eigenvalue. One near zero is judged by the spectrum's scale. */
export const relativeGaps = (solution: Solution, gaps: readonly number[]): number[] =>
  gaps.map(
    (gap, k) =>
      gap / Math.max(modulus(solution.modes[k].eigenvalue), 1e-3 * solution.eigenvalueScale!),
  );

function compare(solver: SteadySolver, main: Solution, other: Solution): Estimate {
  const eigenvalues = eigenvalueGaps(solver, main, other);
  const [fields, relative] =
    solver.count > 0
      ? [{}, Math.max(...relativeGaps(main, eigenvalues))]
      : compareFields(solver, main, other);
  const converged = relative <= CONVERGED && !main.missesPeak;
  return { points: other.points, relative, converged, fields, eigenvalues };
}

/** A grid of our own choosing may not suit the basis, and may fail where the user's did not. */
function attempt(
  solver: SteadySolver,
  points: readonly number[],
  near?: Solution,
): Solution | Error {
  try {
    return solver.solve(points, solver.count && solver.count + SPARE_EIGENVALUES, near);
  } catch (error) {
    if (error instanceof NumericalError || error instanceof InputError) return error;
    throw error;
  }
}

function onGivenGrid(solver: SteadySolver): Judged {
  const { points } = solver.outline;
  const solution = solver.solve(points, solver.count);
  const [fine, coarse] = [finer(points), resized(points, 0.8)];
  const cost = solver.unknowns(fine);
  let estimate: Estimate | undefined;
  let singular: SingularError | undefined;
  // A coarser grid is cheap but overstates the error, so only its good news is final.
  for (const second of cost <= CHEAP_UNKNOWNS ? [fine, coarse] : [coarse, fine]) {
    const affordable = estimate ? MOST_REFINED.unknowns : MAX_UNKNOWNS;
    if (second === fine && cost > affordable) continue;
    const other = attempt(solver, second, solution);
    if (other instanceof SingularError && second === fine && solver.count === 0) singular = other;
    if (other instanceof Error) continue;
    estimate = compare(solver, solution, other);
    if (estimate.converged || second === fine) break;
  }
  // A singular problem looks regular on a grid too coarse to hold its null vector.
  if (singular && !(estimate && estimate.relative <= GROSS)) throw singular;
  return { solution, estimate };
}

function onChosenGrid(solver: SteadySolver): Judged {
  let best: Required<Judged> | undefined;
  let last: Solution | undefined;
  let failure: Error | undefined;
  let failures = 0;
  for (let points = solver.outline.points; ; points = finer(points)) {
    const unknowns = solver.unknowns(points);
    const goal = unknowns > COSTLY_UNKNOWNS ? GOALS.costly : GOALS.cheap;
    if (best?.estimate.converged && best.estimate.relative <= goal) break;
    const tooFine = unknowns > MOST_REFINED.unknowns || Math.max(...points) > MOST_REFINED.points;
    if (tooFine && (last || failure)) break;
    const solution = attempt(solver, points, last);
    if (solution instanceof Error) {
      failure = solution;
      // Newton's method may fail only because the grid cannot resolve the solution.
      const hopeful = !(failure instanceof SingularError || failure instanceof InputError);
      if (hopeful && ++failures < 5 && unknowns < 300) continue;
      break;
    }
    failure = undefined;
    const coarser = last;
    last = solution;
    if (!coarser) continue;
    const estimate = compare(solver, solution, coarser);
    const { relative, converged } = estimate;
    // If the finer grid's rounding explains the difference, the coarser grid is the better one.
    if (
      converged &&
      relative > GOALS.cheap &&
      relative < Math.min(solution.rounding, GOALS.costly)
    ) {
      const turned = { solution: coarser, estimate: compare(solver, coarser, solution) };
      return best?.estimate.converged && best.estimate.relative < relative ? best : turned;
    }
    const improves =
      !best || best.solution.missesPeak || estimate.relative < best.estimate.relative;
    // Once the differences are small and grow again, rounding has taken over.
    if (!improves && best!.estimate.relative < GOALS.costly) break;
    if (improves || best!.estimate.relative > GROSS) best = { solution, estimate };
  }
  if (failure && !(best && best.estimate.relative <= GROSS)) throw failure;
  return best ?? onGivenGrid(solver);
}

export const solveAndJudge = (solver: SteadySolver): Judged =>
  solver.fixed ? onGivenGrid(solver) : onChosenGrid(solver);
