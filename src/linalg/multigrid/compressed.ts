/** Large sparse matrices in compressed rows, and the products that multigrid takes of them. */

/** Row i has the entries from `starts[i]` to `starts[i + 1]`. In a square matrix the diagonal one is the first. */
export interface Pattern {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
}

export interface Compressed extends Pattern {
  readonly values: Float64Array;
}

/** A matrix on several fields, whose blocks share one pattern of nodes. Its diagonal is positive. */
export interface BlockMatrix extends Pattern {
  /** By equation and by field. A block of zeros is left out. A node with no entries is no unknown. */
  readonly blocks: readonly (readonly (Float64Array | undefined)[])[];
  /** For each field, the part of its own block that decides how it is interpolated. */
  readonly guides: readonly Float64Array[];
}

export const rowCount = ({ starts }: Pattern): number => starts.length - 1;

export function transposed({ starts, columns, values }: Compressed, width: number): Compressed {
  const firsts = new Int32Array(width + 1);
  for (let k = 0; k < columns.length; k++) firsts[columns[k] + 1]++;
  for (let j = 0; j < width; j++) firsts[j + 1] += firsts[j];
  const next = firsts.slice();
  const [rows, entries] = [new Int32Array(columns.length), new Float64Array(columns.length)];
  for (let i = 0; i + 1 < starts.length; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const place = next[columns[k]]++;
      rows[place] = i;
      entries[place] = values[k];
    }
  }
  return { starts: firsts, columns: rows, values: entries };
}

/** Adds factor × matrix × source to the target. */
export function addProduct(
  target: Float64Array,
  factor: number,
  { starts, columns, values }: Compressed,
  source: Float64Array,
): void {
  for (let i = 0, k = 0; i < target.length; i++) {
    let total = 0;
    for (const end = starts[i + 1]; k < end; k++) total += values[k] * source[columns[k]];
    target[i] += factor * total;
  }
}

/** R A P, row by row. Zeros are kept, so factors with the same patterns give the same pattern. */
export function galerkin(r: Compressed, a: Compressed, p: Compressed): Compressed {
  const [coarse, fine] = [rowCount(r), rowCount(a)];
  const starts = new Int32Array(coarse + 1);
  let columns = new Int32Array(a.columns.length + coarse);
  let values = new Float64Array(columns.length);
  const [seenIn, listed] = [new Int32Array(fine).fill(-1), new Int32Array(fine)];
  const [left, places] = [new Float64Array(fine), new Int32Array(coarse).fill(-1)];
  const { starts: aStarts, columns: aColumns, values: aValues } = a;
  const { starts: pStarts, columns: pColumns, values: pValues } = p;
  for (let row = 0, used = 0; row < coarse; row++) {
    let count = 0;
    for (let k = r.starts[row]; k < r.starts[row + 1]; k++) {
      const i = r.columns[k];
      const weight = r.values[k];
      for (let l = aStarts[i]; l < aStarts[i + 1]; l++) {
        const j = aColumns[l];
        if (seenIn[j] !== row) {
          seenIn[j] = row;
          left[j] = 0;
          listed[count++] = j;
        }
        left[j] += weight * aValues[l];
      }
    }
    if (used + coarse > columns.length) {
      const [oldColumns, oldValues] = [columns, values];
      (columns = new Int32Array(2 * oldColumns.length)).set(oldColumns);
      (values = new Float64Array(columns.length)).set(oldValues);
    }
    const first = used;
    columns[used] = row;
    places[row] = used++;
    for (let k = 0; k < count; k++) {
      const j = listed[k];
      for (let l = pStarts[j]; l < pStarts[j + 1]; l++) {
        const column = pColumns[l];
        if (places[column] < first) {
          columns[used] = column;
          places[column] = used++;
        }
        values[places[column]] += left[j] * pValues[l];
      }
    }
    starts[row + 1] = used;
  }
  const end = starts[coarse];
  return { starts, columns: columns.slice(0, end), values: values.slice(0, end) };
}
