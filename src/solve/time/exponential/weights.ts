/**
 * The weights of Krogstad's scheme (2005) on one mode, as functions of z = step × eigenvalue. They are
 * made of φ₀ = exp and φₖ₊₁(z) = (φₖ(z) − 1/k!)/z. Complex numbers are pairs of entries.
 */

/**
 * With G the rate at the step's start, and D₂, D₃ and D₄ the changes of its explicit part at the stages,
 * the increments over the step's length are:
 *
 *     first × G
 *     first × G + second × D₂
 *     whole × G + third × D₃
 *     whole × G + middle × (D₂ + D₃) + last × D₄
 */
export const WEIGHTS = ['first', 'second', 'whole', 'third', 'middle', 'last'] as const;
export type Weight = (typeof WEIGHTS)[number];

/** 1/k!, as far as the series of φ₃ needs for |z| < ½ in float64. */
const INVERSE_FACTORIALS = Float64Array.from({ length: 16 }, (_, k) => {
  let value = 1;
  for (let j = 2; j <= k; j++) value /= j;
  return value;
});

const [half, whole] = [new Float64Array(8), new Float64Array(8)];

/** Sets `half` to φ₀ … φ₃ at re + i im. Near 0 the recurrence runs downwards, since upwards it cancels. */
function phis(re: number, im: number): void {
  const square = re * re + im * im;
  if (square < 0.25) {
    let [a, b] = [0, 0];
    for (let k = INVERSE_FACTORIALS.length - 1; k >= 0; k--) {
      const next = a * re - b * im + INVERSE_FACTORIALS[k];
      b = a * im + b * re;
      a = next;
      if (k > 3) continue;
      half[2 * k] = a;
      half[2 * k + 1] = b;
    }
    return;
  }
  const size = re < -50 ? 0 : Math.exp(re);
  half[0] = im === 0 ? size : size * Math.cos(im);
  half[1] = im === 0 ? 0 : size * Math.sin(im);
  const c = re / square;
  const d = -im / square;
  for (let k = 0; k < 3; k++) {
    const a = half[2 * k] - INVERSE_FACTORIALS[k];
    const b = half[2 * k + 1];
    half[2 * k + 2] = a * c - b * d;
    half[2 * k + 3] = a * d + b * c;
  }
}

/** Sets `out` to the `WEIGHTS` at re + i im. */
export function weightsAt(re: number, im: number, out: Float64Array): void {
  phis(re / 2, im / 2);
  // Doubling the argument saves an exponential (Skaflestad and Wright, 2009).
  for (let k = 2; k < 8; k += 2) {
    whole[k] = half[0] * half[k] - half[1] * half[k + 1];
    whole[k + 1] = half[0] * half[k + 1] + half[1] * half[k];
  }
  for (let part = 0; part < 2; part++) {
    const a = half[2 + part];
    const b = half[4 + part];
    const one = (whole[2 + part] + a) / 2;
    const two = (whole[4 + part] + a + b) / 4;
    const three = (whole[6 + part] + a / 2 + b + half[6 + part]) / 8;
    out[part] = a / 2;
    out[2 + part] = b;
    out[4 + part] = one;
    out[6 + part] = 2 * two;
    out[8 + part] = 2 * two - 4 * three;
    out[10 + part] = 4 * three - two;
  }
}

/** Eigenvalues are kept this far apart. That changes a weight by its square, and costs ε over it. */
const LEAST_GAP = 1e-5;
const COUNT = 2 * WEIGHTS.length;
const [above, below] = [new Float64Array(COUNT), new Float64Array(COUNT)];

/**
 * The same for a 2 × 2 matrix Z, given row by row. `out` takes all weights of one entry, then of the
 * next. With the eigenvalues m ± s, f(Z) is the mean of f at them plus its slope between them × (Z − m).
 */
export function matrixWeightsAt(z: Float64Array, out: Float64Array): void {
  const [meanRe, meanIm] = [(z[0] + z[6]) / 2, (z[1] + z[7]) / 2];
  const [halfRe, halfIm] = [z[0] - meanRe, z[1] - meanIm];
  const squareRe = halfRe * halfRe - halfIm * halfIm + z[2] * z[4] - z[3] * z[5];
  const squareIm = 2 * halfRe * halfIm + z[2] * z[5] + z[3] * z[4];
  const size = Math.sqrt(squareRe * squareRe + squareIm * squareIm);
  let [re, im] = [LEAST_GAP, 0];
  if (size > LEAST_GAP ** 2) {
    const larger = Math.sqrt((size + Math.abs(squareRe)) / 2);
    const smaller = squareIm / (2 * larger);
    re = squareRe > 0 ? larger : smaller;
    im = squareRe > 0 ? smaller : larger;
  }
  weightsAt(meanRe + re, meanIm + im, above);
  weightsAt(meanRe - re, meanIm - im, below);
  const scale = 2 * (re * re + im * im);
  for (let k = 0; k < COUNT; k += 2) {
    const a = above[k] - below[k];
    const b = above[k + 1] - below[k + 1];
    const slopeRe = (a * re + b * im) / scale;
    const slopeIm = (b * re - a * im) / scale;
    for (let entry = 0; entry < 4; entry++) {
      const own = entry % 3 === 0 ? 1 : 0;
      const c = z[2 * entry] - own * meanRe;
      const d = z[2 * entry + 1] - own * meanIm;
      out[entry * COUNT + k] = own * (below[k] + a / 2) + slopeRe * c - slopeIm * d;
      out[entry * COUNT + k + 1] = own * (below[k + 1] + b / 2) + slopeRe * d + slopeIm * c;
    }
  }
}
