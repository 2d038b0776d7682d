/** A complex band matrix and its LU factors, with row pivoting. A dense one is a band as wide as can be. */
export class BandMatrix {
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;
  private readonly pivots: Int32Array;
  /** The last column of each row that is not zero. */
  private readonly ends: Int32Array;
  private readonly width: number;

  /** No entry lies more than `reach` from the diagonal. Pivoting can double that above it. */
  constructor(
    private readonly size: number,
    private readonly reach: number,
    private readonly isReal: boolean,
  ) {
    this.width = Math.min(size, 3 * reach + 1);
    this.real = new Float64Array(size * this.width);
    this.imaginary = new Float64Array(size * this.width);
    this.pivots = new Int32Array(size);
    this.ends = new Int32Array(size);
  }

  /** Where column 0 of a row would lie. */
  private origin(row: number): number {
    return row * this.width - Math.max(0, Math.min(row - this.reach, this.size - this.width));
  }

  add(row: number, column: number, real: number, imaginary = 0): void {
    this.real[this.origin(row) + column] += real;
    this.imaginary[this.origin(row) + column] += imaginary;
    this.ends[row] = Math.max(this.ends[row], column);
  }

  private swap(k: number, other: number): void {
    const { ends } = this;
    const [a, b] = [this.origin(k), this.origin(other)];
    for (const values of [this.real, this.imaginary]) {
      for (let j = k; j <= Math.max(ends[k], ends[other]); j++) {
        const value = values[a + j];
        values[a + j] = values[b + j];
        values[b + j] = value;
      }
    }
    [ends[k], ends[other]] = [ends[other], ends[k]];
  }

  /** Leaves the multipliers below the diagonal, and the pivots' reciprocals on it. */
  factor(): void {
    const { real, imaginary, size, ends, isReal } = this;
    const modulus = (at: number): number => Math.abs(real[at]) + Math.abs(imaginary[at]);
    for (let k = 0; k < size; k++) {
      const last = Math.min(size - 1, k + this.reach);
      let best = k;
      for (let i = k + 1; i <= last; i++)
        if (modulus(this.origin(i) + k) > modulus(this.origin(best) + k)) best = i;
      this.pivots[k] = best;
      if (best !== k) this.swap(k, best);
      const top = this.origin(k);
      const squared = real[top + k] ** 2 + imaginary[top + k] ** 2;
      const p = (real[top + k] /= squared);
      const q = (imaginary[top + k] /= -squared);
      const end = ends[k];
      for (let i = k + 1; i <= last; i++) {
        const row = this.origin(i);
        if (modulus(row + k) === 0) continue;
        const a = real[row + k] * p - imaginary[row + k] * q;
        const b = real[row + k] * q + imaginary[row + k] * p;
        real[row + k] = a;
        imaginary[row + k] = b;
        ends[i] = Math.max(ends[i], end);
        if (isReal) {
          for (let j = k + 1; j <= end; j++) real[row + j] -= a * real[top + j];
          continue;
        }
        for (let j = k + 1; j <= end; j++) {
          real[row + j] -= a * real[top + j] - b * imaginary[top + j];
          imaginary[row + j] -= a * imaginary[top + j] + b * real[top + j];
        }
      }
    }
  }

  /** Overwrites the right-hand side x + i y with the solution. */
  solve(x: Float64Array, y: Float64Array): void {
    const { real, imaginary, size } = this;
    for (let k = 0; k < size; k++) {
      const other = this.pivots[k];
      const a = x[other];
      const b = y[other];
      x[other] = x[k];
      y[other] = y[k];
      x[k] = a;
      y[k] = b;
      for (let i = Math.min(size - 1, k + this.reach); i > k; i--) {
        const at = this.origin(i) + k;
        x[i] -= real[at] * a - imaginary[at] * b;
        y[i] -= real[at] * b + imaginary[at] * a;
      }
    }
    for (let k = size - 1; k >= 0; k--) {
      const row = this.origin(k);
      let a = x[k];
      let b = y[k];
      for (let j = this.ends[k]; j > k; j--) {
        a -= real[row + j] * x[j] - imaginary[row + j] * y[j];
        b -= real[row + j] * y[j] + imaginary[row + j] * x[j];
      }
      x[k] = a * real[row + k] - b * imaginary[row + k];
      y[k] = a * imaginary[row + k] + b * real[row + k];
    }
  }
}
