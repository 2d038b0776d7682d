/** A given step has no error estimate to notice a pole, so each of its stages is checked. */
import type { Backend } from '../../../backend/backend.js';
import type { Guard } from '../../../discrete/guards.js';
import type { Guards, Held } from './guards.js';

/** Runs a batch, calling `afterStage` on each stage's result, and gives the register of its end. */
export type Runner = (
  afterStage?: (register: number, time: number) => Promise<void> | void,
) => Promise<number>;

/** Gives the register of the batch's end, and the first guard that a stage broke. */
export async function runWatched(
  guards: Guards,
  backend: Backend,
  start: Held,
  end: number,
  run: Runner,
): Promise<{ register: number; broken?: Guard }> {
  let among = guards.active;
  if (among.length === 0) return { register: await run() };
  if (backend.watch) {
    // A device only gathers the signs. Reading each stage back is for a batch in which a new one appears.
    const mixed = guards.suspects(start.seen, start.seen.report);
    const register = await run((stage, time) => backend.watch!(stage, time));
    const signs = await backend.report(register, end);
    among = guards.suspects(start.seen, signs).filter((guard) => !mixed.includes(guard));
    if (among.length === 0) return { register };
  }
  let last = await guards.view(start.register, start.seen.time);
  let broken: Guard | undefined;
  const register = await run(async (stage, time) => {
    if (broken) return;
    const next = await guards.view(stage, time);
    [broken, last] = [guards.breach(last, next, among)?.guard, next];
  });
  return { register, broken };
}
