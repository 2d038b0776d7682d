/** The key `time`. */
import { SCHEME_NAMES, type SchemeName } from '../time/schemes.js';
import type { Constants } from './constants.js';
import type { Entry } from './entry.js';

export interface Timing {
  readonly start: number;
  readonly end: number;
  readonly step: number | 'auto';
  readonly scheme: SchemeName | 'auto';
  /** The error from time stepping that `step: auto` aims for, relative to each field's size. */
  readonly tolerance: number;
}

const KEYS = ['end', 'start', 'step', 'scheme', 'tolerance'] as const;
const DEFAULT_TOLERANCE = 1e-5;

export function readTiming(
  entry: Entry,
  overrides: Partial<Record<(typeof KEYS)[number], Entry>>,
  constants: Constants,
): Timing {
  const own = entry.keys(KEYS);
  const [end, start, step, scheme, tolerance] = KEYS.map((key) => overrides[key] ?? own[key]);
  if (!end) return entry.fail('time needs an "end"');
  const timing: Timing = {
    start: start ? constants.number(start) : 0,
    end: constants.number(end),
    step:
      !step || step.text('a number').toLowerCase() === 'auto' ? 'auto' : constants.positive(step),
    scheme: scheme?.choice('scheme', ['auto', ...SCHEME_NAMES]) ?? 'auto',
    tolerance: tolerance ? constants.positive(tolerance) : DEFAULT_TOLERANCE,
  };
  if (timing.end < timing.start) end.fail(`the end is before the start, ${timing.start}`);
  if (timing.tolerance < 1e-14 || timing.tolerance > 0.1) {
    tolerance?.fail('the tolerance must lie between 1e-14 and 0.1');
  }
  if (timing.step !== 'auto' && timing.end + timing.step === timing.end) {
    step?.fail('the step is too small to move the clock');
  }
  return timing;
}
