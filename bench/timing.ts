/** Something to time. It gives the seconds that one unit of its work took. */
export type Timed = () => Promise<number>;

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

/** Times `run(count)`, with a count that fills about a third of a second. */
export async function repeated(run: (count: number) => Promise<unknown>): Promise<Timed> {
  await run(1);
  const count = Math.max(1, Math.min(500, Math.round(0.3 / (await secondsOf(() => run(1))))));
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
