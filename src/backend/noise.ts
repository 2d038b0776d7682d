/** What both backends draw their noise from, so that they follow the same path. */
import { threefry, type Words } from '../linalg/threefry.js';

/** The mean rate of each Wiener process over `count` intervals of this length, from the one numbered `first`. */
export interface NoiseDraw {
  readonly interval: number;
  readonly first: number;
  readonly count: number;
}

export const isSameDraw = (a: NoiseDraw, b?: NoiseDraw): boolean =>
  a.first === b?.first && a.count === b.count && a.interval === b.interval;

/** The factor on each interval's standard normal numbers. */
export const weightOf = ({ interval, count }: NoiseDraw): number => interval ** -0.5 / count;

const WORD = 2 ** 32;

/** A key for each interval. Under it, the counter numbers the pairs of nodes along x, line after line. */
export const keysOf = ({ first, count }: NoiseDraw, seed: number, stream: number): Words[] =>
  Array.from({ length: count }, (_, k) => {
    const high = 65536 * Math.floor((first + k) / WORD) + stream;
    const [a, b] = threefry([seed, Math.floor(seed / WORD)], first + k, high, new Uint32Array(2));
    return [a, b];
  });
