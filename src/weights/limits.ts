import type { Basis } from './basis.js';

const MAX_POINTS = 2 ** 25;
/** A dense weight matrix of this size takes 128 MiB in float64. */
export const MAX_DENSE_POINTS = 4097;

/** Why a line cannot have this many points, if it cannot. */
export function pointsObjection(
  { name, minimumPoints }: Basis,
  banded: boolean,
  points: number,
  where = '',
): string | undefined {
  const most = banded ? MAX_POINTS : MAX_DENSE_POINTS;
  if (points < minimumPoints) {
    return `too few points: ${name} needs at least ${minimumPoints}${where}, not ${points}`;
  }
  if (points <= most) return undefined;
  return `too many points: ${name} takes at most ${most}${where}, not ${points}`;
}
