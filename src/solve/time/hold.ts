/**
 * A settled run holds its step while the one that it would choose stays near, so that a batch can be
 * begun before the last is judged. Its batches then grow. Neither depends on timing or the backend.
 */
import { pointCount } from '../../discrete/grid.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import type { Timing } from '../../model/timing.js';
import { LONGEST_BATCH } from './control.js';
import { spanOf } from './span.js';

export interface Hold {
  readonly step: number;
  /** How many were taken of that size. */
  steps: number;
}

/**
 * The shares of the held step between which the wanted one may move. The lower takes a third of the
 * margin of stability, and is above the next rung down of accurate steps. The upper is past the next rung up.
 */
const [LOWEST, HIGHEST] = [0.97, 1.1];

/** A held batch is at most this share of the steps held so far, which bounds what a rejection wastes. */
const SHARE_OF_HELD = 1 / 4;
/** And this share of the run: a quarter of the gap between the snapshots that check it. */
const SHARE_OF_SPAN = 1 / 64;
const MOST_STEPS = 256;

/** A smaller grid is left to the CPU, where nothing waits for a readback and a held step only costs. */
const FEWEST_POINTS = 4096;

export const holdsSteps = ({ shape }: DiscreteSystem): boolean =>
  pointCount(shape) >= FEWEST_POINTS;

export const holdFor = (wanted: number, hold?: Hold): Hold =>
  hold && wanted >= LOWEST * hold.step && wanted <= HIGHEST * hold.step
    ? hold
    : { step: wanted, steps: 0 };

/** The steps in the next batch. */
export function longestHeld({ step, steps }: Hold, timing: Timing): number {
  const most = Math.min(SHARE_OF_HELD * steps, (SHARE_OF_SPAN * spanOf(timing)) / step, MOST_STEPS);
  return Math.max(LONGEST_BATCH, Math.floor(most));
}
