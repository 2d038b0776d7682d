/**
 * Threefry-2x32 with 20 rounds: Salmon, Moraes, Dror and Shaw (2011), "Parallel random numbers: as easy as
 * 1, 2, 3". Its output is a function of a key and a counter alone, in the arithmetic that WGSL has.
 */

export type Words = readonly [number, number];

/** The key's third word. */
export const parityOf = (k0: number, k1: number): number => k0 ^ k1 ^ 0x1bd11bda;

const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** Sets `out` to the two words for a counter. */
export function threefry([k0, k1]: Words, c0: number, c1: number, out: Uint32Array): Uint32Array {
  let [a, b, c] = [k0 | 0, k1 | 0, parityOf(k0, k1)];
  let [x, y] = [(c0 + a) | 0, (c1 + b) | 0];
  for (let group = 1; group <= 5; group++) {
    const isOdd = group & 1;
    y = rotated(y, isOdd ? 13 : 17) ^ (x = (x + y) | 0);
    y = rotated(y, isOdd ? 15 : 29) ^ (x = (x + y) | 0);
    y = rotated(y, isOdd ? 26 : 16) ^ (x = (x + y) | 0);
    y = rotated(y, isOdd ? 6 : 24) ^ (x = (x + y) | 0);
    const first = a;
    a = b;
    b = c;
    c = first;
    x = (x + a) | 0;
    y = (y + b + group) | 0;
  }
  out[0] = x;
  out[1] = y;
  return out;
}
