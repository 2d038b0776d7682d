/** The benchmarks that run alike in Node and in a page. */
import { burgersRace, heatRace, type RaceHooks } from './accuracy.js';
import { Solvers } from './ours.js';
import { denseProduct } from './products.js';
import { roofline } from './roofline.js';
import { complexAndNoise } from './extras.js';
import { coldStart, fluxCost, scaling, shapeCost, stageCost } from './stages.js';
import type { Row } from './table.js';

/** In order of running: `cold` must meet a device that has compiled nothing. */
export const GROUPS = {
  cold: coldStart,
  stage: stageCost,
  flux: fluxCost,
  shape: shapeCost,
  complex: complexAndNoise,
  product: denseProduct,
  burgers: burgersRace,
  heat: heatRace,
  scaling,
  roofline,
} satisfies Record<string, (solvers: Solvers, hooks: RaceHooks) => Promise<Row[]>>;

export interface Listener extends RaceHooks {
  onRow(row: Row): void;
}

/** Runs the named groups, or all if none is named. */
export async function runSuite(
  device: GPUDevice,
  names: readonly string[],
  listener: Listener,
): Promise<void> {
  const solvers = new Solvers(device);
  for (const [name, run] of Object.entries(GROUPS)) {
    if (names.length > 0 && !names.includes(name)) continue;
    try {
      (await run(solvers, listener)).forEach(listener.onRow);
    } finally {
      solvers.dispose();
    }
  }
}
