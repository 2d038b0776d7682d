/** Where the direct solver's grids cannot reach a given `accuracy`, the search goes on with iterative ones. */
import { asFailure } from '../analysis/steady/trials.js';
import type { SteadyResult } from '../solve/steady/result.js';

/** The points along each axis, by the number of axes. On a line, elements do better than any of them. */
const RUNGS = [[], [129, 257, 513], [33, 65, 97]];
/** Below this, rounding stops these grids too. */
const FINEST_AIM = 1e-10;
/** The most by which the error falls from one rung to the next, until two have shown it. */
const BEST_GAIN = 1 / 16;

const errorOf = ({ estimate }: SteadyResult): number => estimate?.relative ?? Infinity;

/** Gives the most accurate result. The time of the others counts as checking. */
export async function grown(
  direct: SteadyResult,
  accuracy: number,
  solveOn: (points: number) => Promise<SteadyResult>,
): Promise<SteadyResult> {
  if (direct.estimate?.converged !== false || accuracy < FINEST_AIM) return direct;
  const [rungs, began] = [RUNGS[direct.domain.length - 1], performance.now()];
  let [best, last] = [direct, NaN];
  for (const [k, points] of rungs.entries()) {
    const result = await solveOn(points).catch(asFailure);
    if (result instanceof Error) break;
    const error = errorOf(result);
    if (error < errorOf(best)) best = result;
    const gain = Math.min(1, error / last || BEST_GAIN);
    const isPromising =
      error * gain ** (rungs.length - 1 - k) < Math.max(accuracy, errorOf(direct) / 2);
    if (best.estimate!.converged || !isPromising) break;
    last = error;
  }
  const { setup, solve } = best.seconds;
  const spent =
    Object.values(direct.seconds).reduce((a, b) => a + b) + (performance.now() - began) / 1000;
  return { ...best, seconds: { setup, solve, checking: spent - setup - solve } };
}
