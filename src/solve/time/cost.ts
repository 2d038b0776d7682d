import type { Spectrum } from '../../discrete/spectrum.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import { totalOrder } from '../../discrete/monitors.js';
import type { Timing } from '../../model/timing.js';
import { DEFAULT_SCHEME } from './batch.js';
import { chebyshevStages } from './chebyshev.js';
import { stabilityLimit } from './stability.js';

/** Typical numbers of steps where accuracy sets them: at fourth order, and at second for a tolerance. */
const ACCURATE_STEPS = 200;
const secondOrderSteps = (tolerance: number): number => 2.5 / Math.sqrt(tolerance);

/** A rough count of a whole run's evaluations, to choose a backend and decide on tuning. */
export function likelyEvaluations(
  { start, end, step, scheme, tolerance }: Timing,
  spectrum: Spectrum,
): number {
  const stepsOf = (limit: number, accurate: number): number =>
    step === 'auto' ? Math.max(accurate, (end - start) / limit) : (end - start) / step;
  const explicit = 5 * stepsOf(stabilityLimit(DEFAULT_SCHEME, spectrum), ACCURATE_STEPS);
  const steps = stepsOf(stabilityLimit('rkc2', spectrum), secondOrderSteps(tolerance));
  const stabilised =
    steps * chebyshevStages(((end - start) / Math.max(steps, 1)) * spectrum.radius);
  if (scheme === 'auto') return (step === 'auto' ? Math.min : Math.max)(explicit, stabilised);
  return scheme === 'rkc2' ? stabilised : explicit;
}

/** An implicit run in one dimension costs about as much as this many explicit evaluations. */
const IMPLICIT_EVALUATIONS = 1e5;

/** Whether `scheme: auto` does better with radau from `time` on. */
export function isStiff(
  { problem, derivatives, massMatrices }: DiscreteSystem,
  spectrum: Spectrum,
  time: number,
): boolean {
  const { timing, axes } = problem;
  if (
    axes.length > 1 ||
    timing.scheme !== 'auto' ||
    timing.step !== 'auto' ||
    massMatrices.length > 0
  )
    return false;
  // Plain waves on an even grid are as fast as their limit, so longer steps would only blur them.
  const hasIdleModes =
    Math.max(...spectrum.damping) > 2 * spectrum.oscillation ||
    !axes[0].uniform ||
    derivatives.some(({ term }) => totalOrder(term) > 2) ||
    spectrum.oscillation * (timing.end - time) > 100 * IMPLICIT_EVALUATIONS;
  return (
    hasIdleModes && likelyEvaluations({ ...timing, start: time }, spectrum) > IMPLICIT_EVALUATIONS
  );
}
