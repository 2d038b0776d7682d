/** A convergence study of a problem with `time.stop`, whose levels each end at a time of their own. */
import { judge, type Rung, type Study } from '../../analysis/convergence.js';
import type { Solved } from '../run/job.js';

const hasStopped = ({ summary }: Solved): boolean => Boolean(summary.stopped);

/** Puts the stop time first among what is studied. No exact one is known, so its error is Richardson's. */
export function withStopTime(
  study: Study,
  runs: readonly Solved[],
  ladder: readonly Rung[],
): Study {
  // The time at which fields count as steady is set by the tolerance, and has no limit to reach.
  if (!runs.every(hasStopped) || !runs[0].system!.problem.stop!.margin) return study;
  const times = runs.map(({ summary }) => ({
    summary: {},
    fields: { 'stop time': Float64Array.of(summary.t!) },
  }));
  return { ...study, entries: { ...judge(times, ladder).entries, ...study.entries } };
}

export const stopWarnings = (runs: readonly Solved[]): string[] =>
  runs.some(hasStopped) && !runs.every(hasStopped)
    ? [
        'Some levels stopped and others reached the end, so their results are not of one moment, and the orders mean little.',
      ]
    : [];
