/** Moves a bounded state back within its bounds. */
import { type Clip, clippedRange, type StateBound } from '../../discrete/bounds.js';
import type { Box, Shape } from '../../discrete/grid.js';

/** `evolved` holds the nodes that follow their equation. A value that is not finite stays. */
export function clipState(
  values: Float64Array,
  [nx, ny, nz]: Shape,
  { from, to }: Box,
  bound: StateBound,
  clip: Clip,
): void {
  const inner = clippedRange(bound, clip);
  for (let z = 0, p = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) {
      const isInner = z >= from[2] && z < to[2] && y >= from[1] && y < to[1];
      for (let x = 0; x < nx; x++, p++) {
        const range = isInner && x >= from[0] && x < to[0] ? inner : bound.range;
        if (Number.isFinite(values[p]))
          values[p] = Math.max(range[0], Math.min(values[p], range[1]));
      }
    }
  }
}
