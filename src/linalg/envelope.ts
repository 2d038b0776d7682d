/** Where the entries of a band matrix of varying width lie, with room for what row pivoting fills in. */

/** Columns are eliminated so many at a time, so that each entry loaded serves several products. */
export const PANEL = 4;

export class Envelope {
  readonly size: number;
  /** Entry (i, j) is at `origins[i] + j`, in an array of `length`. */
  readonly origins: Int32Array;
  readonly length: number;
  /** For each column, the last row that may have an entry in it. */
  readonly bottoms: Int32Array;
  /** Where each column's multipliers start, when they are packed one column after another. */
  readonly columnStarts: Int32Array;

  /** Row i has entries from column `firsts[i]` to `lasts[i]`, which include the diagonal. */
  constructor(
    firsts: Int32Array,
    readonly lasts: Int32Array,
  ) {
    const size = (this.size = firsts.length);
    const bottoms = (this.bottoms = new Int32Array(size));
    for (let i = 0; i < size; i++) bottoms[firsts[i]] = i;
    this.columnStarts = new Int32Array(size + 1);
    for (let k = 0; k < size; k++) {
      bottoms[k] = Math.max(bottoms[k], k, k > 0 ? bottoms[k - 1] : 0);
      this.columnStarts[k + 1] = this.columnStarts[k] + bottoms[k] - k;
    }
    this.origins = new Int32Array(size);
    let [length, first, last, seen] = [0, 0, 0, 0];
    for (let i = 0; i < size; i++) {
      while (this.panelBottom(first) < i) first += PANEL;
      for (; seen <= this.panelBottom(i); seen++) last = Math.max(last, lasts[seen]);
      this.origins[i] = length - first;
      length += last - first + 1;
    }
    this.length = length;
  }

  /** The last row that the elimination of this column's panel reaches. */
  panelBottom(column: number): number {
    return this.bottoms[Math.min(this.size, column - (column % PANEL) + PANEL) - 1];
  }
}
