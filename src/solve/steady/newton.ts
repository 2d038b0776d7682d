/** Newton's method, damped by Deuflhard's test, which does not depend on how rows are scaled. */
import { factored, type Factoring, SINGULAR } from '../../linalg/conditioning.js';
import type { Solver } from '../../linalg/lu.js';
import { addScaled, difference, dot, largest, norm } from '../../linalg/rows.js';
import type { SparseRows } from '../../linalg/sparse.js';

export interface System {
  /** The unknowns are so many runs of equal length, each in its own unit. */
  readonly fieldCount: number;
  readonly factoring?: Factoring;
  residual(unknowns: Float64Array): Float64Array;
  jacobian(unknowns: Float64Array): SparseRows;
  /** `to` itself, or a state short of it if the way there crosses a pole or leaves a domain. */
  restrained(from: Float64Array, to: Float64Array): Float64Array;
  /** Counts one factorisation, and says whether there is work left for another. */
  spend(): boolean;
}

export type Outcome = {
  readonly unknowns: Float64Array;
  readonly steps: number;
  /** Whether an update was held back at a pole or at the edge of a domain. */
  readonly wasHeld?: boolean;
} & (
  | { readonly kind: 'solved'; readonly rounding: number }
  | { readonly kind: 'singular' | 'not finite' | 'stuck' }
);

const MAX_STEPS = 60;
/** Beside a pole a front moves by a node or so in each step, so such runs may take more. */
const MAX_HELD_STEPS = 300;
const MOST_HELD_UNKNOWNS = 1000;
const LEAST_DAMPING = 2 ** -14;
const TOLERANCE = 1e-13;
/** A correction below this share of the unknowns may always be rounding. */
const QUIET = 1e-10;
/** Steps for a field that is too small, beside the others, to show in the norm. */
const MAX_EXTRA_STEPS = 8;
const MAX_REFINEMENTS = 8;

const isFinite = (vector: Float64Array): boolean => largest(vector) < Infinity;

function moved(unknowns: Float64Array, damping: number, correction: Float64Array): Float64Array {
  const next = unknowns.slice();
  addScaled(next, -damping, correction);
  return next;
}

/** The matrix at a state, factored, or why there is none. */
function linearised(
  system: System,
  unknowns: Float64Array,
): { solve: Solver; rounding: number; correction: Float64Array } | 'singular' | 'not finite' {
  const [residual, rows] = [system.residual(unknowns), system.jacobian(unknowns)];
  if (!isFinite(residual) || !rows.every(({ weights }) => isFinite(weights))) return 'not finite';
  const { solve, rounding } = factored(rows, system.factoring);
  return rounding < SINGULAR ? { solve, rounding, correction: solve(residual) } : 'singular';
}

/** One step, and more with the same factors to refine it. Each gains a factor of `rounding`. */
export function solveOnce(system: System, zero: Float64Array): Outcome {
  system.spend();
  const matrix = linearised(system, zero);
  if (typeof matrix === 'string') return { kind: matrix, unknowns: zero, steps: 1 };
  const { solve, rounding, correction } = matrix;
  let unknowns = moved(zero, 1, correction);
  for (let pass = 1; pass <= MAX_REFINEMENTS; pass++) {
    const next = solve(system.residual(unknowns));
    if (!isFinite(next)) return { kind: 'not finite', unknowns, steps: 1 };
    unknowns = moved(unknowns, 1, next);
    if (rounding ** (pass + 1) < Number.EPSILON) break;
  }
  return { kind: 'solved', unknowns, steps: 1, rounding };
}

/** Whether some field is still converging, judged by its own size. */
function isSettling(
  { fieldCount }: System,
  ...vectors: [state: Float64Array, last: Float64Array, next: Float64Array]
): boolean {
  const length = vectors[0].length / fieldCount;
  return Array.from({ length: fieldCount }).some((_, k) => {
    const [size, last, next] = vectors.map((v) => norm(v.subarray(k * length, (k + 1) * length)));
    return next > QUIET * size && next < 0.9 * last;
  });
}

export function newton(
  system: System,
  guess: Float64Array,
  mode: 'damped' | 'undamped',
  mostSteps?: number,
): Outcome {
  let unknowns = guess;
  let [damping, extra, isHeld, wasHeld] = [1, 0, false, false];
  const isCheap = system.factoring || guess.length <= MOST_HELD_UNKNOWNS;
  for (let steps = 1; ; steps++) {
    const limit =
      mostSteps ?? (wasHeld && isCheap && mode === 'damped' ? MAX_HELD_STEPS : MAX_STEPS);
    if (steps > limit || !system.spend()) return { kind: 'stuck', unknowns, steps, wasHeld };
    const matrix = linearised(system, unknowns);
    if (typeof matrix === 'string') return { kind: matrix, unknowns, steps, wasHeld };
    const { solve, rounding, correction } = matrix;
    const length = norm(correction);
    const noiseShare = Math.min(1e-3, QUIET + 100 * rounding);
    for (damping = Math.min(1, 4 * damping); ; damping /= 2) {
      if (damping < LEAST_DAMPING) {
        if (isHeld || length > noiseShare * norm(unknowns))
          return { kind: 'stuck', unknowns, steps, wasHeld };
        return { kind: 'solved', unknowns, steps, rounding, wasHeld };
      }
      const wanted = moved(unknowns, damping, correction);
      const trial = system.restrained(unknowns, wanted);
      isHeld = trial !== wanted;
      wasHeld ||= isHeld;
      const next = solve(system.residual(trial));
      const [remaining, size] = [norm(next), norm(trial)];
      // Nodes at the edge of a domain keep pressing on it, so what counts is how far they can go.
      const reach = (from: Float64Array, step: Float64Array): number =>
        norm(difference(from, system.restrained(from, moved(from, 1, step))));
      const falls =
        remaining <= (1 - damping / 4) * length ||
        (isHeld &&
          remaining < Infinity &&
          reach(trial, next) <= (1 - damping / 4) * reach(unknowns, correction));
      // Rounding points anywhere, while slow progress keeps its direction.
      const wanders = length <= QUIET * size || dot(next, correction) <= 0;
      const isSmall = Math.max(length, remaining) <= noiseShare * size;
      const atNoise = isSmall && remaining > 0.1 * length && wanders && !isHeld;
      const isDone = remaining <= TOLERANCE * size || atNoise;
      if (isDone && !(isSettling(system, trial, correction, next) && ++extra <= MAX_EXTRA_STEPS)) {
        const last = moved(trial, 1, next);
        const final = system.restrained(trial, last);
        wasHeld ||= final !== last;
        return { kind: 'solved', unknowns: final, steps, rounding, wasHeld };
      }
      if (falls || isDone || (mode === 'undamped' && remaining < Infinity)) {
        unknowns = trial;
        break;
      }
    }
  }
}
