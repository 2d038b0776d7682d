/** The key `time`. */
import { SCHEME_NAMES, type SchemeName } from '../solve/time/schemes.js';
import type { Constants } from './constants.js';
import type { Entry } from './entry.js';

export interface Timing {
  readonly start: number;
  readonly end: number;
  readonly step: number | 'auto';
  readonly scheme: SchemeName | 'auto';
  /** The error from time stepping that `step: auto` aims for, relative to each field's size. */
  readonly tolerance: number;
  /** Whether boundary conditions are imposed at every stage, or only after each step as in some papers. */
  readonly boundary: 'stage' | 'step';
}

const KEYS = ['end', 'start', 'step', 'scheme', 'tolerance', 'boundary'] as const;
const DEFAULT_TOLERANCE = 1e-5;

export function readTiming(
  entry: Entry,
  overrides: Partial<Record<(typeof KEYS)[number], Entry>>,
  constants: Constants,
): Timing {
  const own = entry.keys(KEYS);
  const [end, start, step, scheme, tolerance, boundary] = KEYS.map(
    (key) => overrides[key] ?? own[key],
  );
  if (!end) return entry.fail('time needs an "end"');
  const timing: Timing = {
    start: start ? constants.number(start) : 0,
    end: constants.number(end),
    step:
      !step || step.text('a number').toLowerCase() === 'auto' ? 'auto' : constants.positive(step),
    scheme: scheme?.choice('scheme', ['auto', ...SCHEME_NAMES]) ?? 'auto',
    tolerance: tolerance ? constants.positive(tolerance) : DEFAULT_TOLERANCE,
    boundary: boundary?.choice('boundary timing', ['stage', 'step']) ?? 'stage',
  };
  if (timing.end < timing.start) end.fail(`the end is before the start, ${timing.start}`);
  if (timing.tolerance < 1e-14 || timing.tolerance > 0.1) {
    tolerance?.fail('the tolerance must lie between 1e-14 and 0.1');
  }
  if (timing.step !== 'auto' && timing.end + timing.step === timing.end) {
    step?.fail('the step is too small to move the clock');
  }
  if (
    timing.boundary === 'step' &&
    (timing.step === 'auto' || ['auto', 'rkc2', 'radau'].includes(timing.scheme))
  ) {
    boundary?.fail(
      'boundary: step needs a given step and one of the schemes ssp-rk43, ssp-rk54, rk4 and pike-roe',
    );
  }
  return timing;
}
