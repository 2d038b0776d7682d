/** Something to time. It gives the seconds that one unit of its work took. */
export type Timed = () => Promise<number>;

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

type Run = (count: number) => Promise<unknown>;

/** A count that fills about so many seconds. It takes several tries, since on hardware a short run is mostly the wait for its end. */
export async function countFilling(run: Run, seconds: number, most: number): Promise<number> {
  await run(1);
  for (let count = 1; ;) {
    const share = (await secondsOf(() => run(count))) / seconds;
    count = Math.max(1, Math.min(most, Math.round(count / share)));
    if (share > 0.5 || count === most) return count;
  }
}

/** Times `run(count)`, with a count that fills about a third of a second. */
export async function repeated(run: Run): Promise<Timed> {
  const count = await countFilling(run, 0.3, 4096);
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
