/** The dominant eigenpairs of a real operator, by a restarted block Arnoldi method. */
import { EigenvalueDecomposition } from 'ml-matrix';
import { NumericalError } from '../errors.js';
import { type Complex, modulus } from './complex.js';
import { uniformRandom } from './random.js';
import { addScaled, dot, largest, mix, norm } from './rows.js';

export interface Pair {
  readonly value: Complex;
  readonly real: Float64Array;
  readonly imaginary?: Float64Array;
}

export type Operator = (vector: Float64Array) => Float64Array;

const TOLERANCE = 1e-11;
/** A residual that stops falling is accepted up to here: rounding in the operator sets a floor. */
const STALLED_TOLERANCE = 1e-5;
const MAX_RESTARTS = 30;
/** After so many slow restarts a caller may take the pairs that are ready; after twice as many, none. */
const PATIENT_RESTARTS = 2;
const ROUGH_STEPS = 40;

/** Orthonormal vectors, with the image of each under the operator. */
class Subspace {
  readonly vectors: Float64Array[] = [];
  readonly images: Float64Array[] = [];

  constructor(private readonly operator: Operator) {}

  /** Adds what is new in the vector, and gives the image of that. */
  add(given: Float64Array): Float64Array[] {
    const vector = given.slice();
    for (let pass = 0; pass < 2; pass++) {
      for (const other of this.vectors) addScaled(vector, -dot(other, vector), other);
    }
    const length = norm(vector);
    if (!(length > 1e-14 * norm(given)) || this.vectors.length === vector.length) return [];
    this.vectors.push(vector.map((value) => value / length));
    this.images.push(this.operator(this.vectors.at(-1)!));
    return this.images.slice(-1);
  }

  /** Eigenpairs of the projected operator, largest first, in this subspace's coordinates. */
  ritzPairs(): Pair[] {
    const projected = this.vectors.map((vector) => this.images.map((image) => dot(vector, image)));
    const size = Math.max(...projected.map((row) => largest(Float64Array.from(row))));
    if (!Number.isFinite(size)) throw new NumericalError('the eigenvalue iteration overflowed');
    if (size === 0) return [];
    const found = new EigenvalueDecomposition(projected.map((row) => row.map((h) => h / size)));
    const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = found;
    const column = (k: number): Float64Array => Float64Array.from(eigenvectorMatrix.getColumn(k));
    const pairs = realEigenvalues.map((re, k): Pair => {
      const value = { re: size * re, im: size * imaginaryEigenvalues[k] };
      if (value.im === 0) return { value, real: column(k) };
      if (value.im > 0) return { value, real: column(k), imaginary: column(k + 1) };
      return { value, real: column(k - 1), imaginary: column(k).map((entry) => -entry) };
    });
    return pairs.sort((a, b) => modulus(b.value) - modulus(a.value));
  }

  /** The pair in full coordinates, and its residual relative to the eigenvalue. */
  expand({ value, real, imaginary }: Pair): Pair & { residual: number } {
    const x = mix(this.vectors, real);
    const y = imaginary && mix(this.vectors, imaginary);
    const residual = mix(this.images, real);
    addScaled(residual, -value.re, x);
    if (y) addScaled(residual, value.im, y);
    const length = Math.hypot(norm(x), y ? norm(y) : 0);
    return { value, real: x, imaginary: y, residual: norm(residual) / (length * modulus(value)) };
  }
}

const randomVector = (size: number, stream: number): Float64Array =>
  Float64Array.from({ length: size }, (_, i) => uniformRandom(1, stream, i) - 0.5);

/** Conditions without mass give eigenvalues that are zero but for rounding. */
const withoutZeros = (all: readonly Pair[]): Pair[] =>
  all.filter(({ value }) => modulus(value) > 1e-13 * modulus(all[0].value));

/** Ritz values after a few steps, largest first: where the dominant eigenvalues lie, roughly. */
export function roughValues(operator: Operator, size: number): Complex[] {
  const subspace = new Subspace(operator);
  let block = [operator(operator(randomVector(size, 0)))];
  while (block.length > 0 && subspace.vectors.length < ROUGH_STEPS) block = subspace.add(block[0]);
  if (subspace.vectors.length === 0) return [];
  return withoutZeros(subspace.ritzPairs()).map(({ value }) => value);
}

/**
 * `wanted` is given the Ritz values, largest first, and says how many must be accurate. A block of
 * at least `count` vectors finds an eigenvalue as often as it is repeated, which one vector cannot.
 */
export function dominantPairs(
  operator: Operator,
  size: number,
  count: number,
  wanted: (values: readonly Complex[]) => number,
  takesFewer = false,
): Pair[] {
  let block = Array.from({ length: Math.min(count + 3, size) }, (_, k) =>
    operator(randomVector(size, k)),
  );
  let previous = Infinity;
  for (let restart = 0; restart < MAX_RESTARTS; restart++) {
    const subspace = new Subspace(operator);
    const limit = Math.min(6 * block.length + 20 * restart, 2 * block.length + 200);
    while (block.length > 0 && subspace.vectors.length < limit) {
      block = block.flatMap((vector) => subspace.add(vector));
    }
    if (subspace.vectors.length === 0) return [];
    const pairs = withoutZeros(subspace.ritzPairs());
    const needed = wanted(pairs.map(({ value }) => value));
    const kept = pairs.slice(0, needed + 3).map((pair) => subspace.expand(pair));
    const worst = Math.max(0, ...kept.slice(0, needed).map(({ residual }) => residual));
    const stalled = worst < STALLED_TOLERANCE && worst > 0.2 * previous;
    if (block.length === 0 || worst < TOLERANCE || stalled) return kept.slice(0, needed);
    const ready = kept.findIndex(({ residual }) => residual > 100 * TOLERANCE);
    const isSlow = worst > 0.02 * previous && restart >= (ready > 0 ? 1 : 2) * PATIENT_RESTARTS;
    if (takesFewer && isSlow && ready >= 0) return kept.slice(0, ready);
    previous = worst;
    block = kept.flatMap(({ real, imaginary }) => (imaginary ? [real, imaginary] : [real]));
  }
  throw new NumericalError(
    'the eigenvalue iteration did not converge: the eigenvalues cluster, or are very sensitive ' +
      'to rounding. Ask for fewer, or use fewer points',
  );
}
