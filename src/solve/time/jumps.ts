/** The moments at which `step(t − 1)` and its like switch. An error estimate can miss them. */
import { isJump } from '../../language/derivative.js';
import { evaluator, lookUp, type ParameterValues } from '../../language/evaluate.js';
import { type Expr, isUniform, nodesOf, Uses } from '../../language/expression.js';

/** The last time before the first jump in (from, to], and the first time after it. */
export type JumpFinder = (from: number, to: number) => [number, number] | undefined;

const SAMPLES = 128;

export function jumpFinder(roots: readonly Expr[], parameters: () => ParameterValues): JumpFinder {
  const jumps = nodesOf(roots).filter(
    (node) => isJump(node) && isUniform(node) && node.uses & Uses.time,
  );
  if (jumps.length === 0) return () => undefined;
  const evaluateJumps = evaluator(jumps);
  const sidesAt = (time: number): string =>
    evaluateJumps(lookUp({ parameters: parameters(), time })).join();
  return (from, to) => {
    const sides = sidesAt(from);
    const times = Array.from(
      { length: SAMPLES },
      (_, k) => from + ((to - from) * (k + 1)) / SAMPLES,
    );
    const crossed = times.findIndex((time) => sidesAt(time) !== sides);
    if (crossed < 0) return undefined;
    let [before, after] = [times[crossed - 1] ?? from, times[crossed]];
    for (let halvings = 0; halvings < 60; halvings++) {
      const middle = (before + after) / 2;
      if (sidesAt(middle) === sides) before = middle;
      else after = middle;
    }
    return [before, after];
  };
}
