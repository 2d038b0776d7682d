/** Something to time. It gives the seconds that one unit of its work took. */
export type Timed = () => Promise<number>;

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

const MOST_REPEATS = 4096;

/** Times `run(count)`, with a count that fills about a third of a second. */
export async function repeated(run: (count: number) => Promise<unknown>): Promise<Timed> {
  await run(1);
  // On hardware a short run is mostly the wait for its end, so it says little about a long one.
  let [trial, seconds] = [1, await secondsOf(() => run(1))];
  while (seconds < 0.05 && trial < MOST_REPEATS) {
    trial *= 4;
    seconds = await secondsOf(() => run(trial));
  }
  const count = Math.max(1, Math.min(MOST_REPEATS, Math.round((0.3 * trial) / seconds)));
  return async () => (await secondsOf(() => run(count))) / count;
}

/** Each one's best of some rounds. They take turns, so a slow spell of the machine hits them alike. */
export async function race(entrants: readonly Timed[], rounds = 5): Promise<number[]> {
  const best = entrants.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [k, timed] of entrants.entries()) best[k] = Math.min(best[k], await timed());
  }
  return best;
}
