/** The error function and its complement in float64. The formulas are those of NIST's DLMF, chapter 7. */

const ROOT_PI = Math.sqrt(Math.PI);
/** Below this the series serves, and 1 − erf loses less than two bits. */
const SMALL = 0.75;

/** exp(−x²). The square of the leading bits is exact, so a large x keeps its digits. */
function gaussian(x: number): number {
  const leading = Math.fround(x);
  return Math.exp(-leading * leading) * Math.exp((leading - x) * (leading + x));
}

/** 7.6.1 */
function series(x: number): number {
  let sum = 0;
  for (let k = 16; k > 0; k--) sum = ((-x * x) / k) * (1 / (2 * k + 1) + sum);
  return ((2 * x) / ROOT_PI) * (1 + sum);
}

/** The continued fraction 7.9.3, from its far end. */
function tail(x: number): number {
  if (x > 28) return 0;
  const twice = 2 * x * x;
  let rest = 0;
  for (let k = 8 + Math.ceil(200 / twice); k > 0; k--)
    rest = ((2 * k - 1) * 2 * k) / (twice + 4 * k + 1 - rest);
  return ((2 * x) / ROOT_PI / (twice + 1 - rest)) * gaussian(x);
}

export const erf = (x: number): number =>
  Math.abs(x) < SMALL ? series(x) : Math.sign(x) * (1 - tail(Math.abs(x)));

export const erfc = (x: number): number =>
  Math.abs(x) < SMALL ? 1 - series(x) : x < 0 ? 2 - tail(-x) : tail(x);
