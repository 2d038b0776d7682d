/** The inner kernel of the blocked factorisations. */

/** Subtracts, from three rows and three columns at a time, the product of two panels, each packed in threes. */
export function updateTiles(
  a: Float64Array,
  n: number,
  rows: readonly number[],
  left: Float64Array,
  right: Float64Array,
  from: number,
  to: number,
): void {
  const [r0, r1, r2] = [rows[0] * n, rows[1] * n, rows[2] * n];
  const { length } = left;
  for (let j = from, q = 0; j < to; j += 3) {
    let [a0, a1, a2] = [0, 0, 0];
    let [b0, b1, b2] = [0, 0, 0];
    let [c0, c1, c2] = [0, 0, 0];
    for (let p = 0; p < length; p += 3, q += 3) {
      const u0 = right[q];
      const u1 = right[q + 1];
      const u2 = right[q + 2];
      let factor = left[p];
      a0 += factor * u0;
      a1 += factor * u1;
      a2 += factor * u2;
      factor = left[p + 1];
      b0 += factor * u0;
      b1 += factor * u1;
      b2 += factor * u2;
      factor = left[p + 2];
      c0 += factor * u0;
      c1 += factor * u1;
      c2 += factor * u2;
    }
    // Tiles that overhang the matrix are padded with zeros, so they subtract nothing there.
    a[r0 + j] -= a0;
    a[r0 + j + 1] -= a1;
    a[r0 + j + 2] -= a2;
    a[r1 + j] -= b0;
    a[r1 + j + 1] -= b1;
    a[r1 + j + 2] -= b2;
    a[r2 + j] -= c0;
    a[r2 + j + 1] -= c1;
    a[r2 + j + 2] -= c2;
  }
}
