/**
 * A condition with an integral sets nodes that the integral has. So totals and conditions are taken in
 * turn three times, and the last totals are the limit of the three by Aitken's rule. That is exact for
 * one linear condition, and needs no answer from the device.
 */
import { boundaryExpressions } from '../discrete/boundary.js';
import type { DiscreteSystem } from '../discrete/system.js';
import { totalsIn } from '../discrete/totals.js';
import type { Expr } from '../language/expression.js';

export const totalsOfConditions = ({ boundary }: DiscreteSystem): Expr[] =>
  totalsIn(boundaryExpressions(boundary));

/** For each turn, whether it takes the limit. */
export const TURNS = [false, false, true];

/** Two changes that differ by less than this share are taken for rounding, or for no convergence. */
export const LEAST_GAP = 0.25;

export function extrapolated(first: number, second: number, third: number): number {
  const change = third - second;
  const gap = second - first - change;
  return Math.abs(gap) > LEAST_GAP * Math.abs(change) ? third + change * (change / gap) : third;
}
