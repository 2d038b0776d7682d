/** The runs of cells that a stage on a shape has to visit. Nothing reads the others, so they may keep any value. */
import type { DiscreteSystem } from '../../discrete/system.js';
import { UNUSED } from '../../model/shape/cut.js';

/** The cells in a run, which one workgroup of the `blocked` family takes. */
export const RUN = 16;

/** There is no list on a box, or with constraints, whose solves take sums over whole arrays. */
export function runsOf({
  region,
  unreduced,
  shape: [nx],
}: DiscreteSystem): Float32Array<ArrayBuffer> | undefined {
  if (!region || unreduced) return undefined;
  const [{ cut, inside }, runs]: [typeof region, number[]] = [region, []];
  for (let node = 0; node < inside.length; node++) {
    if (cut.kinds[node] === UNUSED && !inside[node]) continue;
    const cell = Math.floor(node / nx) * Math.ceil(nx / 4) + ((node % nx) >> 2);
    const run = Math.floor(cell / RUN);
    if (run !== runs.at(-1)) runs.push(run);
  }
  return Float32Array.from(runs);
}
