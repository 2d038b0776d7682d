/**
 * The lowest eigenvalues of A x = ν B x, by a block Davidson method that keeps the last step's
 * vectors at a restart (Stathopoulos, 2007). Neither matrix need be symmetric, and B may be singular.
 */
import { EigenvalueDecomposition } from 'ml-matrix';
import { combineInto, innerProducts } from './blocks.js';
import type { Complex } from './complex.js';
import type { Pair } from './krylov.js';
import { type Matrix, solveInPlace, tabulate } from './matrix.js';
import { addScaled, dot, mix, norm } from './rows.js';

export interface LargePencil {
  /** Each sets `target`. The rows are scaled so that the matrices are nearly symmetric. */
  stiffness(source: Float64Array, target: Float64Array): Promise<void>;
  mass(source: Float64Array, target: Float64Array, isTransposed?: boolean): void;
  readonly hasSymmetricMass: boolean;
  /** Overwrites a residual with about (A − σB)⁻¹ times it. */
  precondition(residual: Float64Array): void;
  /** A number below the spectrum. */
  readonly floor: number;
}

/** An imaginary part below this share of the distance from the floor only splits a repeated eigenvalue. */
const SPLIT = 1e-9;
/** A vector is left out if less than this share of it is new. */
const NEW = 1e-7;

/** Combinations of some vectors that are orthonormal, from their products with each other. */
function orthonormal(gram: readonly Float64Array[], before: readonly number[]): Float64Array[] {
  const found: Float64Array[] = [];
  gram.forEach((_, j) => {
    const own = new Float64Array(gram.length);
    own[j] = 1;
    for (const other of found) addScaled(own, -dot(other, mix(gram, own)), other);
    const square = dot(own, mix(gram, own));
    if (square > NEW ** 2 * before[j]) found.push(own.map((value) => value / Math.sqrt(square)));
  });
  return found;
}

export class Davidson {
  private readonly vectors: Float64Array[] = [];
  private readonly images: Float64Array[] = [];
  private readonly spare: Float64Array[] = [];
  /** The two matrices in the basis. */
  private projected: [Matrix, Matrix] = [[], []];
  /** The Ritz vectors, now and before the last step, in the basis. A complex pair has its two parts. */
  private ritz: { readonly value: Complex; readonly vector: Float64Array }[] = [];
  private earlier: Float64Array[] = [];

  constructor(
    private readonly pencil: LargePencil,
    private readonly size: number,
  ) {}

  get values(): Complex[] {
    return this.ritz.map(({ value }) => value);
  }

  private take(count: number): Float64Array[] {
    return Array.from({ length: count }, () => this.spare.pop() ?? new Float64Array(this.size));
  }

  /** Adds what is new in these vectors, which it keeps, and finds so many Ritz pairs. */
  async extend(added: Float64Array[], block: number): Promise<void> {
    const { vectors, images, pencil } = this;
    // The second pass removes what rounding left in the first.
    for (let pass = 0, isSound = false; pass < 2 && !isSound; pass++) {
      const before = added.map((own) => dot(own, own));
      const parts = innerProducts(vectors, added).map((row) => row.map((part) => -part));
      combineInto(added, vectors, parts, true);
      const factors = orthonormal(innerProducts(added, added), before);
      combineInto(added.slice(0, factors.length), added, factors);
      this.spare.push(...added.splice(factors.length));
      isSound = factors.every((own) => own.every((factor, j) => factor ** 2 * before[j] < 1e4));
    }
    const [old, fresh] = [vectors.length, this.take(added.length)];
    vectors.push(...added);
    const withMass = (isTransposed: boolean): Float64Array[] => {
      added.forEach((own, j) => pencil.mass(own, fresh[j], isTransposed));
      return innerProducts(vectors, fresh);
    };
    const massColumns = withMass(false);
    const massRows = pencil.hasSymmetricMass ? massColumns : withMass(true);
    for (const [j, own] of added.entries()) await pencil.stiffness(own, fresh[j]);
    const [rows, columns] = [innerProducts(images, added), innerProducts(vectors, fresh)];
    images.push(...fresh);
    const grown = (known: Matrix, across: Matrix, down: Matrix): Matrix =>
      tabulate(vectors.length, (i, j) =>
        j >= old ? down[j - old][i] : i >= old ? across[i - old][j] : known[i][j],
      );
    const [a, b] = this.projected;
    this.projected = [grown(a, rows, columns), grown(b, massRows, massColumns)];
    this.earlier = this.ritz.map(({ vector }) => vector);
    this.findRitzPairs(block);
  }

  private findRitzPairs(block: number): void {
    const [[a, b], { floor }] = [this.projected, this.pencil];
    const inverse = solveInPlace(
      tabulate(a.length, (i, j) => a[i][j] - floor * b[i][j]),
      b.map((row) => row.slice()),
    );
    const size = Math.max(...inverse.map(norm));
    // The QR iteration would never end.
    if (!(size > 0 && size < Infinity)) return void (this.ritz = []);
    const found = new EigenvalueDecomposition(
      inverse.map((row) => Array.from(row, (v) => v / size)),
    );
    const all = found.realEigenvalues.flatMap((re, k) => {
      const im = found.imaginaryEigenvalues[k];
      const square = re * re + im * im;
      if (square < 1e-26) return [];
      const vector = Float64Array.from(found.eigenvectorMatrix.getColumn(k));
      return { value: { re: floor + re / square / size, im: -im / square / size }, vector };
    });
    all.sort((p, q) => p.value.re - q.value.re);
    this.ritz = all.slice(0, all[block - 1]?.value.im < 0 ? block + 1 : block);
  }

  /** The preconditioned residuals of these Ritz pairs, with each one's length as a share of its vector's. */
  corrections(which: readonly number[]): { vector: Float64Array; share: number }[] {
    const { ritz, pencil } = this;
    const [residuals, scaled, [massive]] = [which.length, which.length, 1].map((n) => this.take(n));
    const partnerOf = (k: number): Float64Array => ritz[k - Math.sign(ritz[k].value.im)].vector;
    const timesValue = (k: number): Float64Array =>
      mix([ritz[k].vector, partnerOf(k)], [ritz[k].value.re, -ritz[k].value.im]);
    combineInto(
      residuals,
      this.images,
      which.map((k) => ritz[k].vector),
    );
    combineInto(scaled, this.vectors, which.map(timesValue));
    const corrections = residuals.map((vector, j) => {
      pencil.mass(scaled[j], massive);
      addScaled(vector, -1, massive);
      pencil.precondition(vector);
      const length = Math.max(norm(ritz[which[j]].vector), norm(partnerOf(which[j])));
      return { vector, share: norm(vector) / length };
    });
    this.spare.push(...scaled, massive);
    return corrections;
  }

  /** Keeps only the Ritz vectors and those before them, if the basis would otherwise pass this size. */
  makeRoom(added: number, most: number): void {
    const { vectors, images } = this;
    if (vectors.length + added <= most) return;
    const kept: Float64Array[] = [];
    for (const given of [...this.ritz.map(({ vector }) => vector), ...this.earlier]) {
      const own = new Float64Array(vectors.length);
      own.set(given);
      for (const other of [...kept, ...kept]) addScaled(own, -dot(other, own), other);
      const length = norm(own);
      if (length > 1e-13 * norm(given)) kept.push(own.map((value) => value / length));
    }
    for (const list of [vectors, images]) {
      combineInto(list.slice(0, kept.length), list, kept);
      this.spare.push(...list.splice(kept.length));
    }
    const inKept = (vector: Float64Array): Float64Array =>
      Float64Array.from(kept, (own) => dot(own, vector));
    const [a, b] = this.projected.map((matrix) => kept.map((own) => inKept(mix(matrix, own))));
    this.projected = [a, b];
    this.ritz = this.ritz.map(({ value, vector }) => ({ value, vector: inKept(vector) }));
  }

  /** The first so many pairs. The modes of a repeated eigenvalue are at right angles under B. */
  pairs(count: number): Pair[] {
    const [{ floor }, [, b]] = [this.pencil, this.projected];
    const near = (p: Complex, gap: number): boolean =>
      Math.abs(gap) <= SPLIT * Math.abs(p.re - floor);
    const ritz = this.ritz.map(({ value, vector }) => ({ value, vector: vector.slice() }));
    const whole = (vector: Float64Array): Float64Array => mix(this.vectors, vector);
    return ritz.slice(0, count).map(({ value, vector }, k): Pair => {
      if (!near(value, value.im)) {
        const other = whole(ritz[k - Math.sign(value.im)].vector);
        return value.im < 0
          ? { value, real: whole(vector), imaginary: other }
          : { value, real: other, imaginary: whole(vector.map((own) => -own)) };
      }
      for (const other of ritz.slice(0, k).filter((own) => near(value, own.value.re - value.re))) {
        const weighted = mix(b, other.vector);
        addScaled(vector, -dot(weighted, vector) / dot(weighted, other.vector), other.vector);
      }
      return { value: { re: value.re, im: 0 }, real: whole(vector) };
    });
  }
}
