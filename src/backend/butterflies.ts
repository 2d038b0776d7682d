/** The arithmetic of a short Fourier transform, as expressions, so that both backends get it written out. */
import {
  add,
  type Expr,
  multiply,
  negate,
  number,
  subtract,
  sum,
  ZERO,
} from '../language/expression.js';
import { primeFactors } from '../linalg/transforms.js';

export type ComplexExpr = readonly [re: Expr, im: Expr];

const constant = (value: number): Expr => number(Math.abs(value) < 1e-15 ? 0 : value);

/** z (cosine − i sine). */
export const rotated = ([re, im]: ComplexExpr, cosine: Expr, sine: Expr): ComplexExpr => [
  add(multiply(cosine, re), multiply(sine, im)),
  subtract(multiply(cosine, im), multiply(sine, re)),
];

/** z exp(−2πi turns). An odd eighth of a turn takes two multiplications, and not four. */
function turned(z: ComplexExpr, turns: number): ComplexExpr {
  const [cosine, sine] = [Math.cos, Math.sin].map((part) => part(2 * Math.PI * turns));
  if ((8 * turns) % 2 !== 1) return rotated(z, constant(cosine), constant(sine));
  const [re, im] = rotated(z, number(Math.sign(cosine)), number(Math.sign(sine)));
  return [multiply(number(Math.SQRT1_2), re), multiply(number(Math.SQRT1_2), im)];
}

const both = (join: (a: Expr, b: Expr) => Expr, a: ComplexExpr, b: ComplexExpr): ComplexExpr => [
  join(a[0], b[0]),
  join(a[1], b[1]),
];

/** For an odd prime, inputs j and n − j share their cosines and their sines. */
function ofOddPrime(values: readonly ComplexExpr[]): ComplexExpr[] {
  const n = values.length;
  const [sums, differences] = [add, subtract].map((join) =>
    values.slice(1, (n + 1) / 2).map((z, j) => both(join, z, values[n - 1 - j])),
  );
  return values.map((_, k) => {
    const near = Math.min(k, n - k);
    const weighted = (parts: ComplexExpr[], part: number, wave: (x: number) => number): Expr =>
      sum(
        parts.map((z, j) => multiply(constant(wave((2 * Math.PI * near * (j + 1)) / n)), z[part])),
      );
    const [re, im] = [0, 1].map((part) => add(values[0][part], weighted(sums, part, Math.cos)));
    const turn: ComplexExpr = [
      weighted(differences, 1, Math.sin),
      negate(weighted(differences, 0, Math.sin)),
    ];
    return both(k === near ? add : subtract, [re, im], turn);
  });
}

/** Σ values[j] exp(−2πi jk/n) for each k, by the splitting of Cooley and Tukey (1965). */
export function fourierSums(values: readonly ComplexExpr[]): ComplexExpr[] {
  const n = values.length;
  if (n === 2) return [add, subtract].map((join) => both(join, values[0], values[1]));
  const outer = n % 4 === 0 && n > 4 ? 4 : primeFactors(n)[0];
  if (outer === n) return ofOddPrime(values);
  const inner = n / outer;
  const parts = Array.from({ length: outer }, (_, r) =>
    fourierSums(values.filter((_, j) => j % outer === r)),
  );
  const joined = parts[0].map((_, k) =>
    fourierSums(parts.map((part, r) => turned(part[k], (r * k) / n))),
  );
  return values.map((_, k) => joined[k % inner][Math.floor(k / inner)]);
}

/** The Hartley transform of real values. Entries k and n − k come from one Fourier sum. */
export function hartleySums(values: readonly Expr[]): Expr[] {
  const sums = fourierSums(values.map((value) => [value, ZERO]));
  const n = values.length;
  return values.map((_, k) => (2 * k <= n ? subtract(...sums[k]) : add(...sums[n - k])));
}
