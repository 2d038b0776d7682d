/**
 * The eigenvalues of lowest or highest real part. A shift starts beyond all that count, and moves
 * in by rough Ritz values until it stands just outside the spectrum.
 */
import { type Complex, modulus } from './complex.js';
import {
  distanceFrom,
  type Inverse,
  inverseAt,
  nearestEigenvalues,
  nearestFirst,
  nearShift,
  type Pencil,
  singularPencil,
  type Spectrum,
} from './eigen.js';
import { type Pair, roughValues } from './krylov.js';

/** −1 for the lowest, 1 for the highest. */
export type Side = -1 | 1;

/** Forty Arnoldi steps place the end of a spectrum to well within this share of its distance. */
const APPROACH = 0.03;
const MAX_MOVES = 24;
/** A shift that falls on an eigenvalue moves out by this share of its distance. */
const NUDGE = 0.137;
/** The nearest eigenvalues need not be the outermost where some are complex, so more are found. */
const COMPLEX_SPARE = 12;

/** Outermost first; of two alike, the one nearer the real axis, and then the upper one. */
const outermostFirst =
  (side: Side) =>
  ({ value: a }: Pair, { value: b }: Pair): number => {
    const tie = 1e-9 * Math.max(modulus(a), modulus(b));
    if (a.im === b.im || Math.abs(a.re - b.re) > tie) return side * (b.re - a.re);
    return Math.abs(a.im) - Math.abs(b.im) || b.im - a.im;
  };

/** The inverse at a shift just outside the eigenvalues that lie inward of `start`, if any do. */
function approach(pencil: Pencil, side: Side, start: number, scale: number): Inverse | undefined {
  let [shift, distance] = [start, Math.abs(start) + scale];
  for (let move = 0; ; move++) {
    const inverse =
      inverseAt(pencil, shift, distance) ??
      inverseAt(pencil, (shift += side * NUDGE * distance), distance);
    if (!inverse) throw singularPencil();
    const [first, ...next] = roughValues(inverse.operator, inverse.size)
      .map(inverse.restore)
      .filter(({ re }) => side * (shift - re) > 0)
      .slice(0, 3);
    if (!first) return undefined;
    const edge = side * Math.max(...[first, ...next].map(({ re }) => side * re));
    const spread = next.map(({ re, im }) => Math.hypot(re - first.re, im - first.im));
    const left = Math.abs(shift - edge);
    distance = Math.max(APPROACH * left, 1e-5 * scale, Math.abs(first.im), ...spread);
    if (distance > 0.4 * left || move === MAX_MOVES) return inverse;
    shift = edge + side * distance;
  }
}

/** How many eigenvalues are sought. The `spare` last ones are left out if they are hard to find. */
export interface Wanted {
  readonly count: number;
  readonly spare: number;
  readonly mayBeComplex: boolean;
}

/** The first eigenvalues inward of `from`. */
function outermost(
  pencil: Pencil,
  side: Side,
  from: number,
  scale: number,
  wanted: Wanted,
): Spectrum {
  const { count, spare, mayBeComplex } = wanted;
  const pairs: Pair[] = [];
  let [start, rounding] = [from, 0];
  // Beside a level far from the others those converge too slowly, so the search goes on past it.
  while (pairs.length < count - spare) {
    const inverse = approach(pencil, side, start, scale);
    if (!inverse) break;
    const behind = pairs.filter(({ value }) => Math.abs(value.re - inverse.shift) < inverse.scale);
    const sought = count - pairs.length + behind.length + (mayBeComplex ? COMPLEX_SPARE : 0);
    const all = nearShift(inverse, inverse.shift, sought, true);
    const found = all.filter(({ value }) => side * (start - value.re) > 0);
    if (!mayBeComplex && found.some(({ value }) => value.im !== 0))
      return outermost(pencil, side, from, scale, { ...wanted, mayBeComplex: true });
    rounding = Math.max(rounding, inverse.rounding);
    if (found.length === 0) break;
    pairs.push(...found.sort(outermostFirst(side)));
    const last = pairs.at(-1)!.value.re;
    start = last - side * 1e-3 * Math.abs(last - inverse.shift);
  }
  return { pairs: pairs.slice(0, count), scale, rounding };
}

/**
 * The eigenvalues nearest a number. Those in a cluster far from it, as the free states beside a bound
 * one, converge too slowly from there, and are approached from the gap on each side instead.
 */
export function eigenvaluesAround(
  pencil: Pencil,
  centre: number,
  distance: number,
  scale: number,
  wanted: Wanted,
): Spectrum {
  const { count, spare } = wanted;
  const close = nearestEigenvalues(pencil, centre, distance, count, true);
  if (close.pairs.length >= count - spare) return { ...close, scale };
  const radius =
    1.001 * Math.max(0, ...close.pairs.map(({ value }) => distanceFrom(centre, value)));
  const rest = { ...wanted, count: count - close.pairs.length };
  const start = Math.max(radius, 1e-3 * distance);
  const sides = ([-1, 1] as const).map((side) =>
    outermost(pencil, side, centre - side * start, scale, rest),
  );
  const all = [close, ...sides];
  const pairs = all.flatMap((own) => own.pairs).sort(nearestFirst(centre));
  return {
    pairs: pairs.slice(0, count),
    scale,
    rounding: Math.max(...all.map((own) => own.rounding)),
  };
}

/** The square root with this sign of its real part, and its conjugate too if it has none. */
function rootsOf({ re, im }: Complex, side: Side): Complex[] {
  if (im === 0 && re < 0) return [1, -1].map((sign) => ({ re: 0, im: sign * Math.sqrt(-re) }));
  const real = side * Math.sqrt((Math.hypot(re, im) + re) / 2);
  return [{ re: real, im: im && im / (2 * real) }];
}

/** Whether only the eigenvalue's square enters, so that each comes with both signs. */
export const isEven = ({ matrices }: Pencil): boolean =>
  matrices.length === 3 && matrices[1].every(({ weights }) => weights.length === 0);

/** Eigenvalues beyond `reach` on that side belong to the grid, and are left out. */
export function extremeEigenvalues(
  pencil: Pencil,
  side: Side,
  reach: number,
  scale: number,
  wanted: Wanted,
): Spectrum {
  const { matrices } = pencil;
  if (!isEven(pencil)) return outermost(pencil, side, side * reach, scale, wanted);
  // On both sides the outermost roots are those of the highest squares.
  const linear = { ...pencil, matrices: [matrices[0], matrices[2]] };
  const { pairs, rounding } = outermost(linear, 1, reach ** 2, scale ** 2, wanted);
  const roots = pairs.flatMap((pair) =>
    rootsOf(pair.value, side).map((value) => ({ ...pair, value })),
  );
  const isImaginary = ({ value }: Pair): boolean => value.re === 0;
  const ordered = [
    ...roots.filter((root) => !isImaginary(root)).sort(outermostFirst(side)),
    ...roots.filter(isImaginary),
  ];
  return { pairs: ordered.slice(0, wanted.count), scale, rounding };
}
