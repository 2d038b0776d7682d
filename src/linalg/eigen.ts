/** The eigenvalues of (C₀ + λ C₁ + λ² C₂ + …) u = 0 that lie nearest a number, by shift and invert. */
import { type Complex, modulus } from './complex.js';
import { factored, type Factoring, SINGULAR, SingularError } from './conditioning.js';
import { dominantPairs, type Operator, type Pair } from './krylov.js';
import type { Solver } from './lu.js';
import { addScaled } from './rows.js';
import { combine, multiply, type SparseRows } from './sparse.js';

export interface Pencil {
  /** One for each power of the eigenvalue. */
  readonly matrices: readonly SparseRows[];
  readonly factoring?: Factoring;
  /** Called for each factorisation, and for each run of solves that costs about as much. */
  readonly onWork?: () => void;
}

/** Shifts to try, as fractions of the scale. They avoid 0, where rigid modes lie. */
const SHIFTS = [-0.0137, -0.731, 0.419];
/** Rounding can split a repeated real eigenvalue into a pair this close to the real axis. */
const NEARLY_REAL = 1e-8;

const SOLVES_PER_FACTORING = 25;

const binomial = (n: number, k: number): number => (k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k);

/**
 * With λ = shift + scale/θ, the operator whose eigenvalues are θ. A polynomial of higher degree
 * acts on u, u/θ, u/θ², … together.
 */
function inverted(
  matrices: readonly SparseRows[],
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

/** A pencil, inverted at a shift. */
export interface Inverse {
  readonly shift: number;
  readonly scale: number;
  readonly operator: Operator;
  /** The length of the operator's vectors, and of a mode. */
  readonly size: number;
  readonly unknowns: number;
  readonly rounding: number;
  /** From the operator's eigenvalue to the pencil's. */
  readonly restore: (value: Complex) => Complex;
}

/** There is none if the pencil is singular there. */
export function inverseAt(
  { matrices, factoring, onWork }: Pencil,
  shift: number,
  scale: number,
): Inverse | undefined {
  const powers = matrices.map((_, k) => shift ** k);
  const { solve, rounding } = factored(combine(matrices, powers), factoring);
  onWork?.();
  if (!(rounding < SINGULAR)) return undefined;
  const operator = inverted(matrices, solve, shift, scale);
  let solves = 0;
  const unknowns = matrices[0].length;
  return {
    ...{ shift, scale, rounding, unknowns, size: unknowns * (matrices.length - 1) },
    operator(vector) {
      if (++solves % SOLVES_PER_FACTORING === 0) onWork?.();
      return operator(vector);
    },
    restore({ re, im }) {
      const ratio = scale / (re * re + im * im);
      return { re: shift + ratio * re, im: im === 0 ? 0 : -ratio * im };
    },
  };
}

export const distanceFrom = (centre: number, { re, im }: Complex): number =>
  Math.hypot(re - centre, im);

/** Of two alike, the one with the greater real, then imaginary, part comes first. */
export const nearestFirst =
  (centre: number) =>
  ({ value: a }: Pair, { value: b }: Pair): number => {
    const size = distanceFrom(centre, a);
    const gap = size - distanceFrom(centre, b);
    if (Math.abs(gap) > 1e-9 * size) return gap;
    const apart = (key: 're' | 'im'): number =>
      Math.abs(a[key] - b[key]) > 1e-6 * size ? b[key] - a[key] : 0;
    return apart('re') || apart('im') || gap;
  };

/** The pairs nearest `centre`. With `takesFewer`, those that converge slowly may be left out. */
export function nearShift(
  { operator, size, unknowns: n, shift, scale, restore }: Inverse,
  centre: number,
  count: number,
  takesFewer = false,
): Pair[] {
  // The iteration ranks by distance from the shift, so it must cover the whole disc about the centre.
  const wanted = (values: readonly Complex[]): number => {
    const radii = values.map((value) => distanceFrom(centre, restore(value))).sort((a, b) => a - b);
    const reach = 1.000001 * ((radii[count - 1] ?? Infinity) + Math.abs(shift - centre));
    return values.filter((value) => scale / modulus(value) <= reach).length;
  };
  return dominantPairs(operator, size, count, wanted, takesFewer)
    .map((pair): Pair => {
      const [real, imaginary] = [pair.real.slice(0, n), pair.imaginary?.slice(0, n)];
      const value = restore(pair.value);
      if (!imaginary || Math.abs(pair.value.im) > NEARLY_REAL * modulus(pair.value)) {
        return { value, real, imaginary };
      }
      return { value: { re: value.re, im: 0 }, real: value.im > 0 ? real : imaginary };
    })
    .sort(nearestFirst(centre))
    .slice(0, count);
}

export interface Spectrum {
  readonly pairs: readonly Pair[];
  readonly scale: number;
  readonly rounding: number;
}

export const singularPencil = (): SingularError =>
  new SingularError(
    'the eigenvalue problem is singular: some motion satisfies it for every eigenvalue. A ' +
      'condition may be repeated or a rigid motion left free, or the grid is too fine for float64',
  );

/** `scale` is the rough distance from the centre of the nearest eigenvalues that are not on it. */
export function nearestEigenvalues(
  pencil: Pencil,
  centre: number,
  scale: number,
  count: number,
  takesFewer = false,
  mayRescale = true,
): Spectrum {
  for (const offset of SHIFTS.map((fraction) => fraction * scale)) {
    const inverse = inverseAt(pencil, centre + offset, scale);
    if (!inverse) continue;
    const { shift, rounding } = inverse;
    const pairs = nearShift(inverse, centre, count, takesFewer);
    if (pairs.length === 0) return { pairs, scale, rounding };
    // An eigenvalue almost at the shift swamps the others.
    if (pairs.some(({ value }) => distanceFrom(shift, value) < 1e-4 * Math.abs(offset))) continue;
    const radius = distanceFrom(centre, pairs.at(-1)!.value);
    const misjudged = radius < 1e-3 * scale && radius > 1e-6 * scale && pairs.length > 1;
    if (misjudged && mayRescale)
      return nearestEigenvalues(pencil, centre, radius, count, takesFewer, false);
    return { pairs, scale, rounding };
  }
  throw singularPencil();
}

export const smallestEigenvalues = (
  matrices: readonly SparseRows[],
  scale: number,
  count: number,
): Spectrum => nearestEigenvalues({ matrices }, 0, scale, count);
