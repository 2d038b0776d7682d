/** Tells a blow-up of the solution from one of the grid, by what another grid does. */
import type { History } from '../analysis/history.js';
import { remedyFor } from '../analysis/remedies.js';
import { brief, NumericalError } from '../errors.js';
import { oriented } from '../model/timing.js';
import type { Checker } from './checker.js';
import { PrecisionFault } from './rescue.js';
import type { Trial } from './trial.js';

export interface Failure {
  readonly error: NumericalError;
  readonly history: History;
}

/** Two grids agree on a blow-up if its times differ by less than this share of the time until then. */
const SAME_TIME = 0.03;

export const remedyOf = ({ system, snapshots }: History): string | undefined =>
  // A shape takes neither of the remedies.
  system.region
    ? undefined
    : remedyFor(
        system,
        snapshots.map(({ states }) => states),
      );

/** Whether the message has named the cause already: float32, or a given step. */
export const isExplained = (error: NumericalError, { simulation }: Trial): boolean =>
  error instanceof PrecisionFault ||
  (simulation.system.problem.timing.step !== 'auto' && /\bstep\b/.test(error.message));

export function agree({ error, history }: Failure, other: NumericalError): boolean {
  const { timing } = history.system.problem;
  const [ours, theirs] = [error, other].map(
    ({ time }) => oriented(timing, time ?? NaN) - timing.start,
  );
  return Math.abs(ours - theirs) <= SAME_TIME * Math.max(ours, theirs);
}

/** `other` is the failure on a grid of so many points, or `passes` if there is none. */
export function blamed(
  failure: Failure,
  points: readonly number[],
  other: NumericalError | 'passes' | undefined,
): NumericalError {
  const { message, field, time } = failure.error;
  const [remedy, grid] = [remedyOf(failure.history), `${points.join('×')} points`];
  const sentences = (...all: (string | undefined)[]): NumericalError =>
    new NumericalError(all.filter(Boolean).join('. ').replace(/\.$/, ''), field, time);
  if (!other) return sentences(message, remedy);
  if (other !== 'passes' && agree(failure, other))
    return sentences(
      message,
      `That happens at the same time on ${grid}, so the cause is the solution and not the grid`,
      remedy,
    );
  const there =
    other === 'passes' ? 'that does not happen' : `that happens at t = ${brief(other.time!)}`;
  return sentences(
    `${message.split(':')[0]}: the cause is the grid, since on ${grid} ${there}`,
    remedy ??
      (other === 'passes'
        ? 'Use more points'
        : 'Use more points, and check that the problem is well posed'),
  );
}

/** For a grid that may not change: a finer one is run only to find the cause. */
export async function diagnosed(
  failure: Failure,
  trial: Trial,
  checker: Checker,
): Promise<NumericalError> {
  const run = checker.secondTo(trial, 'finer');
  if (!run) return blamed(failure, [], undefined);
  const outcome = await checker.withSecond(
    trial,
    run,
    checker.budget / 2,
    async (second, options) => {
      await second.run(options);
      return 'passes' as const;
    },
  );
  return blamed(
    failure,
    run.axes.map(({ nodes }) => nodes.length),
    outcome,
  );
}
