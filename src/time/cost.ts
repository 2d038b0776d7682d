import type { Spectrum } from '../discrete/spectrum.js';
import type { Timing } from '../problem/timing.js';
import { DEFAULT_SCHEME } from './batch.js';
import { chebyshevStages } from './chebyshev.js';
import { stabilityLimit } from './stability.js';

/** A typical number of steps where accuracy sets them. */
const ACCURATE_STEPS = 200;

/** A rough count of a whole run's evaluations, to choose a backend and decide on tuning. */
export function likelyEvaluations(
  { start, end, step, scheme }: Timing,
  spectrum: Spectrum,
): number {
  const stepsOf = (limit: number): number =>
    step === 'auto' ? Math.max(ACCURATE_STEPS, (end - start) / limit) : (end - start) / step;
  const explicit = 5 * stepsOf(stabilityLimit(DEFAULT_SCHEME, spectrum));
  const steps = stepsOf(stabilityLimit('rkc2', spectrum));
  const stabilised =
    steps * chebyshevStages(((end - start) / Math.max(steps, 1)) * spectrum.radius);
  if (scheme === 'auto') return (step === 'auto' ? Math.min : Math.max)(explicit, stabilised);
  return scheme === 'rkc2' ? stabilised : explicit;
}
