/** The times at which a run's frames, and the rows of its series, are taken. */
import type { Simulation } from '../../api/types.js';
import { InputError } from '../../errors.js';
import { oriented } from '../../model/timing.js';
import { courseOf } from './direction.js';

const MOST_FRAMES = 1_000_000;
/** A time this close to a frame's, as a share of the interval, is that frame's. */
const SLACK = 1e-9;

export function checkFrameCount(count: number): void {
  if (count > MOST_FRAMES)
    throw new InputError(`that is more than ${MOST_FRAMES} frames`, { path: '--every' });
}

/** Rounding makes the third frame of 0.1 fall at 0.3, and the last of 100 − 0.1 k at 0.1. */
function roundedSum(start: number, elapsed: number): number {
  const order = (value: number): number => Math.floor(Math.log10(Math.abs(value)));
  const digits = 15 - Math.max(0, order(start) - order(start + elapsed));
  return digits > 0 ? Number((start + elapsed).toPrecision(digits)) : 0;
}

/** The time after the one that was `taken` last, if there is one. The last is at the end or the stop, and without `every` it is the only one. */
export function nextTime(
  simulation: Simulation,
  every: number | undefined,
  taken: number | undefined,
): number | undefined {
  const { info } = simulation;
  if (simulation.status.stopped) return taken === simulation.time ? undefined : simulation.time;
  if (taken === info.end) return undefined;
  if (!every) return info.end;
  if (taken === undefined) return simulation.time;
  // Frames are counted on a clock that rises, also in a run backward in time.
  const turned = (time: number): number => oriented(courseOf(info), time);
  const [start, end, time, latest] = [info.start, info.end, simulation.time, taken].map(turned);
  const after = Math.floor((latest - start) / every + SLACK) + 1;
  const index = Math.max(after, Math.ceil((time - start) / every - SLACK));
  checkFrameCount(index);
  const target = roundedSum(start, index * every);
  if (target <= latest) throw new InputError('too short to move the clock', { path: '--every' });
  return turned(target > end - SLACK * every ? end : Math.max(target, time));
}
