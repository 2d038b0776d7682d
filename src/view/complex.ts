/** What a view shows of a complex quantity: its modulus, its phase, or one of its two parts. */
import { complexAmong, type Part, partName, splitPartName } from '../language/parts.js';

export interface ComplexValues {
  readonly re: ArrayLike<number>;
  readonly im: ArrayLike<number>;
}

export const TURN = [-Math.PI, Math.PI] as const;

export const isPhaseName = (name: string): boolean => splitPartName(name)?.part === 'arg';

/** A complex quantity's own name stands for its modulus. Any other stays as it is. */
export const shownName = (name: string, arrays: readonly string[]): string =>
  complexAmong(arrays).includes(name) ? partName('abs', name) : name;

export function partOf({ re, im }: ComplexValues, part: Exclude<Part, 'arg'>): ArrayLike<number> {
  if (part !== 'abs') return part === 're' ? re : im;
  return Float64Array.from(re, (own, node) => Math.hypot(own, im[node]));
}

/** The numbers of modulus 1 that have these phases. */
export const withPhases = (phases: ArrayLike<number>): ComplexValues => ({
  re: Float64Array.from(phases, Math.cos),
  im: Float64Array.from(phases, Math.sin),
});
