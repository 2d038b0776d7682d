import type { Axis } from '../model/grid.js';
import type { Evolution } from '../model/model.js';

/** A problem in time, with the grid that it is to be solved on. */
export interface Problem extends Evolution {
  readonly axes: readonly Axis[];
}
