/** Products of several long vectors. They go piece by piece and four at a time, so that each value is fetched seldom. */

const PIECE = 1024;

/** result[j][i] is the dot product of left[i] with right[j]. */
export function innerProducts(
  left: readonly Float64Array[],
  right: readonly Float64Array[],
): Float64Array[] {
  const result = right.map(() => new Float64Array(left.length + 3));
  const [size, last] = [left[0]?.length ?? 0, left.length - 1];
  for (let from = 0; from < size; from += PIECE) {
    const to = Math.min(size, from + PIECE);
    for (let i = 0; i <= last; i += 4) {
      const [a, b, c, d] = [0, 1, 2, 3].map((k) => left[Math.min(i + k, last)]);
      for (let j = 0; j < right.length; j++)
        addProducts(result[j], i, a, b, c, d, right[j], from, to);
    }
  }
  return result.map((row) => row.subarray(0, left.length));
}

type Four = [Float64Array, Float64Array, Float64Array, Float64Array];

function addProducts(
  sums: Float64Array,
  first: number,
  ...[a, b, c, d, other, from, to]: [...Four, Float64Array, number, number]
): void {
  let withA = 0;
  let withB = 0;
  let withC = 0;
  let withD = 0;
  for (let p = from; p < to; p++) {
    const value = other[p];
    withA += a[p] * value;
    withB += b[p] * value;
    withC += c[p] * value;
    withD += d[p] * value;
  }
  sums[first] += withA;
  sums[first + 1] += withB;
  sums[first + 2] += withC;
  sums[first + 3] += withD;
}

function addFour(
  sum: Float64Array,
  sources: readonly Float64Array[],
  factors: ArrayLike<number>,
  first: number,
  from: number,
): void {
  const last = sources.length - 1;
  const [a, b, c, d] = [0, 1, 2, 3].map((k) => sources[Math.min(first + k, last)]);
  const [ofA, ofB, ofC, ofD] = [0, 1, 2, 3].map((k) =>
    first + k <= last ? factors[first + k] : 0,
  );
  for (let q = 0, p = from; q < sum.length; q++, p++)
    sum[q] += ofA * a[p] + ofB * b[p] + ofC * c[p] + ofD * d[p];
}

/** Sets each target to a sum of the sources, or adds that to it. A target may be one of the sources. */
export function combineInto(
  targets: readonly Float64Array[],
  sources: readonly Float64Array[],
  factors: readonly ArrayLike<number>[],
  adds = false,
): void {
  const size = targets[0]?.length ?? 0;
  const pieces = targets.map(() => new Float64Array(PIECE));
  for (let from = 0; from < size; from += PIECE) {
    const sums = size - from < PIECE ? pieces.map((own) => own.subarray(0, size - from)) : pieces;
    sums.forEach((sum, j) => {
      if (adds) sum.set(targets[j].subarray(from, from + PIECE));
      else sum.fill(0);
      for (let i = 0; i < sources.length; i += 4) addFour(sum, sources, factors[j], i, from);
    });
    sums.forEach((sum, j) => targets[j].set(sum, from));
  }
}
