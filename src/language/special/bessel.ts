/** Bessel functions of whole order in float64. The formulas are those of NIST's DLMF, chapter 10. */

/** Loops grow with the order. `shaders/bessel.wgsl` has the same limit. */
export const MAX_ORDER = 1000;

const EULER = 0.5772156649015329;
/** From here Hankel's series reach rounding before they diverge. */
const FAR = 20;
/** Below this the first term of a series is all of it. */
const TINY = 1e-9;
const HUGE = 2 ** 500;

type Pair = [ofOrder0: number, ofOrder1: number];
type Bessel = (order: number, x: number) => number;

const parity = (n: number): number => (n % 2 === 0 ? 1 : -1);

/** 10.2.2 for J with the sign −1, and 10.25.2 for I with +1. */
function series(n: number, x: number, sign: number): number {
  let term = 1;
  for (let k = 1; k <= n; k++) term *= x / (2 * k);
  let sum = term;
  for (let k = 1; Math.abs(term) > 1e-17 * Math.abs(sum); k++)
    sum += term *= sign * (x / (2 * k)) * (x / (2 * (k + n)));
  return sum;
}

/** Hankel's expansions, 10.17.3 and 10.17.4. */
function far(x: number): { j: Pair; y: Pair } {
  const [[p0, q0], [p1, q1]] = [0, 4].map((mu) => {
    const sums = [1, 0];
    for (let k = 1, term = 1; k < 2 * FAR && Math.abs(term) > 1e-17; k++) {
      term *= (mu - (2 * k - 1) ** 2) / (8 * k * x);
      sums[k % 2] += parity(k >> 1) * term;
    }
    return sums;
  });
  // Of x − π/4, which would be rounded if it were formed.
  const [cosine, sine] = [Math.sin(x) + Math.cos(x), Math.sin(x) - Math.cos(x)].map(
    (value) => value / Math.sqrt(Math.PI * x),
  );
  return {
    j: [p0 * cosine - q0 * sine, p1 * sine + q1 * cosine],
    y: [p0 * sine + q0 * cosine, q1 * sine - p1 * cosine],
  };
}

/** J of every order up to where it is negligible beside order n: Miller's recurrence downward, scaled by 10.12.4. */
function downward(n: number, x: number): number[] {
  const reach = Math.max(n, x);
  const top = Math.ceil(reach + 14 + 12 * Math.cbrt(reach));
  const values = new Array<number>(top + 2).fill(0);
  values[top] = 1;
  for (let k = top; k > 0; k--) {
    values[k - 1] = ((2 * k) / x) * values[k] - values[k + 1];
    if (Math.abs(values[k - 1]) > HUGE) for (let j = k - 1; j <= top; j++) values[j] /= HUGE;
  }
  let sum = values[0];
  for (let k = 2; k <= top; k += 2) sum += 2 * values[k];
  return values.map((value) => value / sum);
}

/** 10.6.1 with the sign −1, and 10.29.1 for K with +1. It is stable for Y and K, and for J while n < x. */
function upward(n: number, x: number, [last, next]: Pair, sign: number): number {
  for (let k = 1; k < n && Number.isFinite(next); k++)
    [last, next] = [next, ((2 * k) / x) * next + sign * last];
  return n === 0 ? last : next;
}

/** Y by Neumann's series in J, 10.23.17, and by its derivative. */
function nearY(x: number): Pair {
  const log = Math.log(x / 2) + EULER;
  if (x < TINY) return [(2 / Math.PI) * log, -2 / Math.PI / x];
  const j = downward(0, x);
  let [y0, y1] = [log * j[0], log * j[1] - j[0] / x];
  for (let k = 1; 2 * k + 1 < j.length; k++) {
    y0 -= (2 * parity(k) * j[2 * k]) / k;
    y1 += (parity(k) * (j[2 * k - 1] - j[2 * k + 1])) / k;
  }
  return [(2 / Math.PI) * y0, (2 / Math.PI) * y1];
}

/** K as the integral 10.32.9, on which the trapezoidal rule converges geometrically. */
function firstK(x: number): Pair {
  if (x < TINY) return [-Math.log(x / 2) - EULER, 1 / x];
  const step = Math.min(0.2, 0.5 / Math.sqrt(x));
  let [k0, k1] = [0.5, 0.5];
  for (let k = 1, rise = 0; x * rise < 45; k++) {
    rise = 2 * Math.sinh((k * step) / 2) ** 2;
    const term = Math.exp(-x * rise);
    k0 += term;
    k1 += term * (1 + rise);
  }
  return [k0 * step * Math.exp(-x), k1 * step * Math.exp(-x)];
}

function j(n: number, x: number): number {
  if (x < 2) return series(n, x, -1);
  if (x < FAR || x < n) return downward(n, x)[n];
  return x === Infinity ? 0 : upward(n, x, far(x).j, -1);
}

const y: Bessel = (n, x) => (x === Infinity ? 0 : upward(n, x, x < FAR ? nearY(x) : far(x).y, -1));
const i: Bessel = (n, x) => series(n, x, 1);
const k: Bessel = (n, x) => (x === Infinity ? 0 : upward(n, x, firstK(x), 1));

/** From a function of n, x ≥ 0 and the factors that a negative order and a negative x bring. */
const extended =
  (positive: Bessel, byOrder: (n: number) => number, byArgument: (n: number) => number): Bessel =>
  (n, x) => {
    if (!Number.isInteger(n) || Math.abs(n) > MAX_ORDER || Number.isNaN(x)) return NaN;
    const factor = (n < 0 ? byOrder(n) : 1) * (x < 0 ? byArgument(n) : 1);
    return factor * positive(Math.abs(n), Math.abs(x));
  };

const [same, undefinedThere] = [(): number => 1, (): number => NaN];

export const BESSEL = {
  besselj: extended(j, parity, parity),
  bessely: extended(y, parity, undefinedThere),
  besseli: extended(i, same, parity),
  besselk: extended(k, same, undefinedThere),
};
