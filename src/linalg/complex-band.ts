/**
 * LU factors of a real or complex band matrix, by panels and with row pivoting (Golub and Van Loan,
 * Matrix Computations, sections 3.2 and 4.3). A dense matrix is a band as wide as can be.
 */
import { type Envelope, PANEL } from './envelope.js';

/** Real and imaginary parts. A real matrix has an empty array for the second. */
export type Parts = readonly [real: Float64Array, imaginary: Float64Array];

export const newParts = (length: number, isReal: boolean): Parts => [
  new Float64Array(length),
  new Float64Array(isReal ? 0 : length),
];

/** The diagonal stays the pivot unless it is below this share of its column, since a swap widens the band. */
const PIVOT_SHARE = 0.1;

/** Takes from a row, in the columns `from` to `to`, its multiple of the pivot row of column k. */
function subtractRow(
  re: Float64Array,
  im: Float64Array,
  row: number,
  top: number,
  k: number,
  from: number,
  to: number,
): void {
  const a = re[row + k];
  if (im.length === 0) {
    for (let j = from; j <= to; j++) re[row + j] -= a * re[top + j];
    return;
  }
  const b = im[row + k];
  for (let j = from; j <= to; j++) {
    re[row + j] -= a * re[top + j] - b * im[top + j];
    im[row + j] -= a * im[top + j] + b * re[top + j];
  }
}

/** The same for the four pivot rows of the panel at k, and every row from there down to `bottom`. */
function subtractPanel(
  [re, im]: Parts,
  origins: Int32Array,
  k: number,
  bottom: number,
  to: number,
): void {
  const t0 = origins[k];
  const t1 = origins[k + 1];
  const t2 = origins[k + 2];
  const t3 = origins[k + 3];
  for (let i = k + PANEL; i <= bottom; i++) {
    const row = origins[i];
    const a0 = re[row + k];
    const a1 = re[row + k + 1];
    const a2 = re[row + k + 2];
    const a3 = re[row + k + 3];
    if (im.length === 0) {
      if (a0 === 0 && a1 === 0 && a2 === 0 && a3 === 0) continue;
      for (let j = k + PANEL; j <= to; j++) {
        re[(row + j) | 0] -=
          a0 * re[(t0 + j) | 0] +
          a1 * re[(t1 + j) | 0] +
          (a2 * re[(t2 + j) | 0] + a3 * re[(t3 + j) | 0]);
      }
      continue;
    }
    const b0 = im[row + k];
    const b1 = im[row + k + 1];
    const b2 = im[row + k + 2];
    const b3 = im[row + k + 3];
    if (
      a0 === 0 &&
      a1 === 0 &&
      a2 === 0 &&
      a3 === 0 &&
      b0 === 0 &&
      b1 === 0 &&
      b2 === 0 &&
      b3 === 0
    )
      continue;
    for (let j = k + PANEL; j <= to; j++) {
      const p0 = re[(t0 + j) | 0];
      const q0 = im[(t0 + j) | 0];
      const p1 = re[(t1 + j) | 0];
      const q1 = im[(t1 + j) | 0];
      const p2 = re[(t2 + j) | 0];
      const q2 = im[(t2 + j) | 0];
      const p3 = re[(t3 + j) | 0];
      const q3 = im[(t3 + j) | 0];
      re[(row + j) | 0] -=
        a0 * p0 - b0 * q0 + (a1 * p1 - b1 * q1) + (a2 * p2 - b2 * q2 + (a3 * p3 - b3 * q3));
      im[(row + j) | 0] -=
        a0 * q0 + b0 * p0 + (a1 * q1 + b1 * p1) + (a2 * q2 + b2 * p2 + (a3 * q3 + b3 * p3));
    }
  }
}

export class BandFactors {
  private readonly pivots: Int32Array;
  /** The multipliers, column by column. */
  private readonly lower: Parts;
  /** Row by row from `rowStarts`: the pivot's reciprocal, then the entries to its right. */
  private readonly upper: Parts;
  private readonly rowStarts: Int32Array;

  /** `entries` are laid out by the envelope, and are overwritten. So are `spent` factors, whose memory is taken. */
  constructor(
    private readonly envelope: Envelope,
    entries: Parts,
    spent?: BandFactors,
  ) {
    const { size, origins, columnStarts } = envelope;
    const [re, im] = entries;
    this.pivots = new Int32Array(size);
    const roomFor = (length: number, old?: Parts): Parts =>
      old && old[0].length >= length ? old : newParts(length, im.length === 0);
    this.lower = roomFor(columnStarts[size], spent?.lower);
    const starts = (this.rowStarts = new Int32Array(size + 1));
    const lasts = envelope.lasts.slice();
    for (let first = 0, end = 0; first < size; first += PANEL) {
      const last = Math.min(size, first + PANEL) - 1;
      for (let k = first; k <= last; k++) {
        this.pivot(entries, lasts, first, k, end);
        end = Math.max(end, lasts[k]);
        starts[k + 1] = starts[k] + end - k + 1;
        this.eliminate(entries, k, last);
        for (let j = first; j < k; j++)
          subtractRow(re, im, origins[k], origins[j], j, last + 1, end);
      }
      if (last < size - 1) subtractPanel(entries, origins, first, envelope.bottoms[last], end);
    }
    this.upper = roomFor(starts[size], spent?.upper);
    this.upper.forEach((packed, part) => {
      const values = entries[part];
      for (let k = 0; k < size && packed.length > 0; k++) {
        for (let at = starts[k], j = origins[k] + k; at < starts[k + 1]; at++, j++)
          packed[at] = values[j];
      }
    });
  }

  get bytes(): number {
    return [...this.lower, ...this.upper].reduce((total, part) => total + part.byteLength, 0);
  }

  /** Brings column k's pivot to the diagonal. The panel starts at `first`, and fill has reached `end`. */
  private pivot(entries: Parts, lasts: Int32Array, first: number, k: number, end: number): void {
    const { origins, bottoms } = this.envelope;
    const re = entries[0];
    const im = entries[1];
    let best = k;
    let most = 0;
    for (let i = k; i <= bottoms[k]; i++) {
      const at = origins[i] + k;
      const modulus = Math.abs(re[at]) + (im.length > 0 ? Math.abs(im[at]) : 0);
      if (!(modulus > most)) continue;
      most = i === k ? modulus / PIVOT_SHARE : modulus;
      best = i;
    }
    this.pivots[k] = best;
    if (best === k) return;
    const to = Math.max(end, lasts[k], lasts[best]);
    for (const values of entries) {
      for (let j = first; j <= to && values.length > 0; j++) {
        const value = values[origins[k] + j];
        values[origins[k] + j] = values[origins[best] + j];
        values[origins[best] + j] = value;
      }
    }
    [lasts[k], lasts[best]] = [lasts[best], lasts[k]];
  }

  /** Makes column k's multipliers, and applies them as far as the column `last`. */
  private eliminate(entries: Parts, k: number, last: number): void {
    const { origins, bottoms, columnStarts } = this.envelope;
    const re = entries[0];
    const im = entries[1];
    const isReal = im.length === 0;
    const top = origins[k];
    const squared = isReal ? 0 : re[top + k] * re[top + k] + im[top + k] * im[top + k];
    const p = (re[top + k] = isReal ? 1 / re[top + k] : re[top + k] / squared);
    const q = isReal ? 0 : (im[top + k] /= -squared);
    const lowerRe = this.lower[0];
    const lowerIm = this.lower[1];
    for (let i = k + 1, at = columnStarts[k]; i <= bottoms[k]; i++, at++) {
      const row = origins[i];
      const a = re[row + k];
      const b = isReal ? 0 : im[row + k];
      lowerRe[at] = re[row + k] = a * p - b * q;
      if (!isReal) lowerIm[at] = im[row + k] = a * q + b * p;
      subtractRow(re, im, row, top, k, k + 1, last);
    }
  }

  /** Overwrites the right-hand side of a real matrix with the solution. */
  solveReal(x: Float64Array): void {
    const { pivots, rowStarts } = this;
    const { size, columnStarts } = this.envelope;
    const lower = this.lower[0];
    const upper = this.upper[0];
    for (let k = 0; k < size; k++) {
      const a = x[pivots[k]];
      x[pivots[k]] = x[k];
      x[k] = a;
      for (let at = columnStarts[k], to = columnStarts[k + 1], i = k + 1; at < to; at++, i++)
        x[i] -= lower[at] * a;
    }
    for (let k = size - 1; k >= 0; k--) {
      const start = rowStarts[k];
      let a = x[k];
      for (let at = rowStarts[k + 1] - 1, j = k + at - start; at > start; at--, j--)
        a -= upper[at] * x[j];
      x[k] = a * upper[start];
    }
  }

  /** Overwrites the right-hand side x + i y of a complex matrix with the solution. */
  solveComplex(x: Float64Array, y: Float64Array): void {
    const { pivots, rowStarts } = this;
    const { size, columnStarts } = this.envelope;
    let [re, im] = this.lower;
    for (let k = 0; k < size; k++) {
      const other = pivots[k];
      const a = x[other];
      const b = y[other];
      x[other] = x[k];
      y[other] = y[k];
      x[k] = a;
      y[k] = b;
      for (let at = columnStarts[k], to = columnStarts[k + 1], i = k + 1; at < to; at++, i++) {
        const p = re[at];
        const q = im[at];
        x[i] -= p * a - q * b;
        y[i] -= p * b + q * a;
      }
    }
    [re, im] = this.upper;
    for (let k = size - 1; k >= 0; k--) {
      const start = rowStarts[k];
      let a = x[k];
      let b = y[k];
      for (let at = rowStarts[k + 1] - 1, j = k + at - start; at > start; at--, j--) {
        const p = re[at];
        const q = im[at];
        a -= p * x[j] - q * y[j];
        b -= p * y[j] + q * x[j];
      }
      x[k] = a * re[start] - b * im[start];
      y[k] = a * im[start] + b * re[start];
    }
  }
}
