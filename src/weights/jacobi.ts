/** Zeros of the symmetric Jacobi polynomials, and Gauss's rule. */

/**
 * The zeros, mapped to [0, 1], of the polynomial of this degree that is orthogonal under
 * (1 − z²)^exponent. They are the eigenvalues of a tridiagonal matrix, and bisection on its Sturm
 * count finds them for any exponent above −1, where Newton's method would need good guesses.
 */
export function jacobiZeros(degree: number, exponent: number): Float64Array {
  const couplings = Float64Array.from({ length: degree }, (_, k) =>
    k === 1 ? 1 / (2 * exponent + 3) : (k * (k + 2 * exponent)) / (4 * (k + exponent) ** 2 - 1),
  );
  const zerosBelow = (z: number): number => {
    let pivot = -z;
    let count = pivot < 0 ? 1 : 0;
    for (let k = 1; k < degree; k++) {
      pivot = -z - couplings[k] / pivot;
      if (pivot < 0) count++;
    }
    return count;
  };
  const zeros = new Float64Array(degree).fill(0.5);
  for (let k = 0; 2 * k + 1 < degree; k++) {
    let z = -0.5;
    for (let step = 0.25; step > 2 ** -56; step /= 2) z += zerosBelow(z) > k ? -step : step;
    zeros[k] = (1 + z) / 2;
    zeros[degree - 1 - k] = (1 - z) / 2;
  }
  return zeros;
}

/** The Gauss-Legendre rule on [0, 1]. */
export function gaussRule(count: number): { points: Float64Array; weights: Float64Array } {
  const points = jacobiZeros(count, 0);
  const weights = points.map((point) => {
    // Christoffel's formula is a sum of squares, so nothing cancels.
    let [previous, legendre, total] = [0, 1, 0];
    for (let k = 0; k < count; k++) {
      total += (2 * k + 1) * legendre ** 2;
      const next = ((2 * k + 1) * (2 * point - 1) * legendre - k * previous) / (k + 1);
      previous = legendre;
      legendre = next;
    }
    return 1 / total;
  });
  return { points, weights };
}
