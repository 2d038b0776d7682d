/** The eigenvalues of smallest modulus of (C₀ + λ C₁ + λ² C₂ + …) u = 0, by shift and invert. */
import { roundingError, SINGULAR, SingularError } from './conditioning.js';
import { type Complex, dominantPairs, modulus, type Operator, type Pair } from './krylov.js';
import { factor, type Solver } from './lu.js';
import { addScaled, combine, multiply, type Rows } from './rows.js';

/** Shifts to try, as fractions of the scale. They avoid 0, where rigid modes lie. */
const SHIFTS = [-0.0137, -0.731, 0.419];
/** Rounding can split a repeated real eigenvalue into a pair this close to the real axis. */
const NEARLY_REAL = 1e-8;

const binomial = (n: number, k: number): number => (k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k);

/**
 * With λ = shift + scale/θ, the operator whose eigenvalues are θ. A polynomial of higher degree
 * acts on u, u/θ, u/θ², … together.
 */
function inverted(
  matrices: readonly Rows[],
  solve: Solver,
  shift: number,
  scale: number,
): Operator {
  const n = matrices[0].length;
  return (vector) => {
    const right = new Float64Array(n);
    for (let k = 1; k < matrices.length; k++) {
      for (let j = k; j < matrices.length; j++) {
        const weight = -binomial(j, k) * shift ** (j - k) * scale ** k;
        addScaled(right, weight, multiply(matrices[j], vector.subarray((k - 1) * n, k * n)));
      }
    }
    const image = new Float64Array(vector.length);
    image.set(solve(right));
    image.set(vector.subarray(0, -n), n);
    return image;
  };
}

/** By modulus; of two alike, the one with the greater real, then imaginary, part comes first. */
function byModulus({ value: a }: Pair, { value: b }: Pair): number {
  const gap = modulus(a) - modulus(b);
  if (Math.abs(gap) > 1e-9 * modulus(a)) return gap;
  const apart = (key: 're' | 'im'): number =>
    Math.abs(a[key] - b[key]) > 1e-6 * modulus(a) ? b[key] - a[key] : 0;
  return apart('re') || apart('im') || gap;
}

function nearShift(
  matrices: readonly Rows[],
  solve: Solver,
  shift: number,
  scale: number,
  count: number,
): Pair[] {
  const n = matrices[0].length;
  const restore = ({ re, im }: Complex): Complex => {
    const ratio = scale / (re * re + im * im);
    return { re: shift + ratio * re, im: im === 0 ? 0 : -ratio * im };
  };
  // The iteration ranks by distance from the shift, so it must cover the whole disc about 0.
  const wanted = (values: readonly Complex[]): number => {
    const radius = values.map((value) => modulus(restore(value))).sort((a, b) => a - b)[count - 1];
    const reach = 1.000001 * ((radius ?? Infinity) + Math.abs(shift));
    return values.filter((value) => scale / modulus(value) <= reach).length;
  };
  const operator = inverted(matrices, solve, shift, scale);
  return dominantPairs(operator, n * (matrices.length - 1), count, wanted)
    .map((pair): Pair => {
      const [real, imaginary] = [pair.real.slice(0, n), pair.imaginary?.slice(0, n)];
      const value = restore(pair.value);
      if (!imaginary || Math.abs(pair.value.im) > NEARLY_REAL * modulus(pair.value)) {
        return { value, real, imaginary };
      }
      return { value: { re: value.re, im: 0 }, real: value.im > 0 ? real : imaginary };
    })
    .sort(byModulus)
    .slice(0, count);
}

export interface Spectrum {
  readonly pairs: readonly Pair[];
  readonly scale: number;
  readonly rounding: number;
}

/** `scale` is the rough size of the lowest eigenvalues that are not zero. */
export function smallestEigenvalues(
  matrices: readonly Rows[],
  scale: number,
  count: number,
  mayRescale = true,
): Spectrum {
  for (const shift of SHIFTS.map((fraction) => fraction * scale)) {
    const powers = matrices.map((_, k) => shift ** k);
    const shifted = combine(matrices, powers);
    const solve = factor(shifted);
    const rounding = roundingError(shifted, solve);
    if (!(rounding < SINGULAR)) continue;
    const pairs = nearShift(matrices, solve, shift, scale, count);
    if (pairs.length === 0) return { pairs, scale, rounding };
    // An eigenvalue almost at the shift swamps the others.
    const gaps = pairs.map(({ value }) => Math.hypot(value.re - shift, value.im));
    if (Math.min(...gaps) < 1e-4 * Math.abs(shift)) continue;
    const radius = modulus(pairs.at(-1)!.value);
    const misjudged = radius < 1e-3 * scale && radius > 1e-6 * scale && pairs.length > 1;
    if (misjudged && mayRescale) return smallestEigenvalues(matrices, radius, count, false);
    return { pairs, scale, rounding };
  }
  throw new SingularError(
    'the eigenvalue problem is singular: some motion satisfies it for every eigenvalue. A ' +
      'condition may be repeated or a rigid motion left free, or the grid is too fine for float64',
  );
}
