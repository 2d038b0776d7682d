/** Changes of basis along one axis, as plain data. */
import type { LineOperator, Spectral } from './line-operator.js';

/**
 * The discrete Hartley transform, Σ x_j (cos + sin)(2πjk/N), which is real and its own inverse but for
 * the factor N. Of a line's even or odd reflection it is the cosine or the sine transform.
 */
export interface Hartley {
  readonly kind: 'hartley';
  readonly points: number;
  readonly extension: 'periodic' | 'even' | 'odd';
  readonly scale: number;
  /** Whether each line's first value is taken off it, so that a large level costs no digits. */
  readonly isRelative?: boolean;
  /** An operator that acts on the coefficients before they are transformed back. */
  readonly symbol?: Spectral;
}

export type LineTransform = Hartley | { readonly kind: 'dense'; readonly operator: LineOperator };

/** Where a mode's partner lies, if an operator couples the two: at N − k, or beside it at k xor 1. */
export type Pairing = 'mirror' | 'neighbour';

export const periodOf = ({ points, extension }: Pick<Hartley, 'points' | 'extension'>): number =>
  extension === 'periodic' ? points : 2 * (points - 1);

/** A larger prime factor takes a loop, and not a butterfly that is written out. */
export const LARGEST_UNROLLED_PRIME = 19;

export function primeFactors(count: number): number[] {
  const factors: number[] = [];
  let rest = count;
  for (let prime = 2; prime * prime <= rest; prime++) {
    for (; rest % prime === 0; rest /= prime) factors.push(prime);
  }
  return rest > 1 ? [...factors, rest] : factors;
}

/** The work of a transform for each point of its line, in multiplications of a dense product. */
export function transformWork(transform: LineTransform): number {
  if (transform.kind === 'dense') return transform.operator.points;
  const period = periodOf(transform);
  const work = (prime: number): number => (prime > LARGEST_UNROLLED_PRIME ? 10 * prime : prime / 2);
  return (period / transform.points) * primeFactors(period).reduce((sum, p) => sum + work(p), 0);
}

export function hartleyPair(
  points: number,
  extension: Hartley['extension'],
): [forward: Hartley, backward: Hartley] {
  const backward = { kind: 'hartley', points, extension, scale: 1 } as const;
  return [{ ...backward, scale: 1 / periodOf(backward) }, backward];
}

/** On a shorter line the dense product costs as little. */
const FEWEST_POINTS = 64;

/** The two transforms that apply an operator faster than its rows do, if there are such. */
export function transformsOf({ points, symbol }: LineOperator): Hartley[] | undefined {
  const [forward, backward] = hartleyPair(points, 'periodic');
  if (!symbol || points < FEWEST_POINTS || 4 * transformWork(forward) > points) return undefined;
  return [
    { ...forward, isRelative: true },
    { ...backward, symbol },
  ];
}
