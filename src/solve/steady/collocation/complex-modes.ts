/**
 * The eigenvalues of a complex problem, from those of its real form. That has each of them, with the vector
 * (z, −iz), and each one's conjugate, with (z̄, iz̄). So a + ib of a vector (a, b) is a mode, or else is 0.
 */
import { modulus } from '../../../linalg/complex.js';
import type { Spectrum } from '../../../linalg/eigen.js';
import type { Pair } from '../../../linalg/krylov.js';
import { addScaled, dot, norm } from '../../../linalg/rows.js';
import { CLEARLY_LARGER } from '../unknowns.js';

/** A vector that has less than this share of a new mode is only a conjugate, or a mode that is known. */
const LEAST_SHARE = 1e-3;
/** Eigenvalues this near, as a share of their size, may be the same one. */
const SAME = 1e-6;

/** The unknowns are runs of `size` values: each field's real part, and then its imaginary part. */
const timesI = (vector: Float64Array, size: number): Float64Array =>
  vector.map((_, k) => (Math.floor(k / size) % 2 === 0 ? -vector[k + size] : vector[k - size]));

/** To 1 at the first of its values of the largest modulus. */
function withRealPeak(
  vector: Float64Array,
  size: number,
  counts: (node: number) => boolean,
): Float64Array {
  const turned = timesI(vector, size);
  let [re, im] = [0, 0];
  vector.forEach((value, k) => {
    if (Math.floor(k / size) % 2 === 1 || !counts(k % size)) return;
    if (Math.hypot(value, turned[k]) > CLEARLY_LARGER * Math.hypot(re, im))
      [re, im] = [value, -turned[k]];
  });
  return vector.map((value, k) => (re * value - im * turned[k]) / (re * re + im * im));
}

/** They keep their order. `counts` picks the nodes by which a mode is scaled. */
export function complexModes(
  { pairs, scale }: Spectrum,
  size: number,
  lift: number,
  counts: (node: number) => boolean,
): Pair[] {
  const candidates = pairs.map(({ value, real, imaginary = real.map(() => 0) }) => {
    const mode = timesI(imaginary, size);
    addScaled(mode, 1, real);
    return { value, mode, share: norm(mode) / Math.hypot(norm(real), norm(imaginary)) };
  });
  const kept = new Map<(typeof candidates)[number], Float64Array[]>();
  for (const own of candidates.toSorted((a, b) => b.share - a.share)) {
    const rest = own.mode.slice();
    for (const [{ value }, directions] of kept) {
      const gap = Math.hypot(value.re - own.value.re, value.im - own.value.im);
      if (gap > SAME * Math.max(modulus(value), scale)) continue;
      for (const direction of directions) addScaled(rest, -dot(rest, direction), direction);
    }
    const length = norm(rest);
    if (!((own.share * length) / norm(own.mode) > LEAST_SHARE)) continue;
    const direction = rest.map((value) => value / length);
    kept.set(own, [direction, timesI(direction, size)]);
  }
  return candidates
    .filter((own) => kept.has(own))
    .map(({ value: { re, im }, mode }) => ({
      value: { re, im: im + lift },
      real: withRealPeak(mode, size, counts),
    }));
}
