/** The largest stable step of each scheme, for given bounds on the spectrum. */
import type { Spectrum } from '../../discrete/spectrum.js';
import { chebyshevReach } from './chebyshev.js';
import type { Scheme } from './tableaux.js';

/** The factor by which one step multiplies a mode with λ dt = re + i im, in modulus. */
export function amplification({ stages }: Scheme, re: number, im: number): number {
  const real = [1];
  const imaginary = [0];
  stages.forEach(({ earlier, rate }, i) => {
    let a = 1 + rate * (re * real[i] - im * imaginary[i]);
    let b = rate * (re * imaginary[i] + im * real[i]);
    earlier.forEach((share, j) => {
      a += share * (real[j + 1] - 1);
      b += share * imaginary[j + 1];
    });
    real.push(a);
    imaginary.push(b);
  });
  return Math.hypot(real[stages.length], imaginary[stages.length]);
}

/** The largest step for which the eigenvalue re + i im, in the left half plane, does not grow. */
export function stableStep(scheme: Scheme, re: number, im: number): number {
  const modulus = Math.hypot(re, im);
  if (modulus === 0) return Infinity;
  let [inside, outside] = [1, 8];
  for (let halvings = 0; halvings < 20; halvings++) {
    const middle = (inside + outside) / 2;
    const grows = amplification(scheme, (middle * re) / modulus, (middle * im) / modulus) > 1;
    [inside, outside] = grows ? [inside, middle] : [middle, outside];
  }
  return inside / modulus;
}

export function explicitLimit(scheme: Scheme, { damping, oscillation, radius }: Spectrum): number {
  const left = -Math.max(...damping);
  // An odd derivative vanishes on the shortest wave, where an even one peaks, so the spectrum
  // does not reach the corner of its bounding box.
  const outline = [
    [-radius, 0],
    [left, oscillation / 2],
    [0.8 * left, oscillation],
    [0.4 * left, oscillation],
    [0, oscillation],
  ];
  return Math.min(...outline.map(([re, im]) => stableStep(scheme, re, im)));
}

export const MOST_STAGES = 2000;

/** Stages take care of the real axis. Off it, the scheme's region is only 0.45 √|Re z| high. */
export function chebyshevLimit({ damping, oscillation, radius }: Spectrum): number {
  const alongReal = chebyshevReach(MOST_STAGES) / radius;
  if (oscillation === 0) return alongReal;
  const offReal = Math.max((0.1 * Math.min(...damping)) / oscillation ** 2, 0.5 / oscillation);
  return Math.min(alongReal, offReal);
}
