/** Chooses a kernel family by timing both on the user's device, when the run will repay that. */
import { isLinePass } from '../../discrete/passes.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import { FAMILIES, type Family } from '../backend.js';
import type { GpuBackend } from './backend.js';
import { ShaderError } from './compilation.js';
import { adapterName, isSoftware } from './device.js';

/** Remembers choices between runs. It is only a cache, so it must not throw. */
export interface TuningStore {
  get(key: string): string | undefined;
  set(key: string, value: string): void;
}

/** A trial takes a second or two, mostly compiling; a shorter run than this would not repay it. */
const WORTHWHILE_SECONDS = 20;
const TRIAL_MILLISECONDS = 100;

export const likelyFamily = (device: GPUDevice): Family =>
  isSoftware(device.adapterInfo) ? 'blocked' : 'tiled';

/** Problems with the same derivatives on a grid of about the same size share a choice. */
export function tuningKey(device: GPUDevice, system: DiscreteSystem, dense: boolean): string {
  const sizes = system.shape.map((points) => Math.round(Math.log2(points)));
  const derivatives = system.passes
    .filter(isLinePass)
    .map(
      ({ axis, operator }) => `${axis}${operator.order}${dense || !operator.stencil ? 'd' : 'b'}`,
    );
  return `1 ${adapterName(device)} ${sizes} ${system.states.length} ${derivatives}${'s'.repeat(system.passes.length - derivatives.length)}`;
}

export const storedFamily = (store: TuningStore, key: string): Family | undefined =>
  FAMILIES.find((family) => family === store.get(key));

/** Seconds for a stage from register 0 into register 1, over about so many milliseconds. */
async function timeStage(backend: GpuBackend, milliseconds: number): Promise<number> {
  const { start } = backend.blueprint.system.problem.timing;
  const run = async (count: number): Promise<number> => {
    const began = performance.now();
    for (let k = 0; k < count; k++)
      backend.stage({ time: start, source: 0, target: 1, rate: 0, differences: [] });
    backend.queue.submit();
    await backend.queue.settle(backend.device.queue.onSubmittedWorkDone());
    return performance.now() - began;
  };
  await run(1);
  for (let count = 1; ; count *= 4) {
    const elapsed = await run(count);
    if (elapsed > milliseconds / 4 || count >= 256) return elapsed / count / 1000;
  }
}

/** Leaves the backend with the faster family. Register 1 must be free. */
export async function tune(
  backend: GpuBackend,
  evaluations: number,
  store: TuningStore,
  key: string,
): Promise<void> {
  // No device is slower than this for each point, so short runs need not even be timed.
  if (evaluations * backend.blueprint.layout.registerCells * 1e-6 < WORTHWHILE_SECONDS) return;
  if (evaluations * (await timeStage(backend, TRIAL_MILLISECONDS / 5)) < WORTHWHILE_SECONDS) return;
  const first = backend.kernels;
  const firstSeconds = await timeStage(backend, TRIAL_MILLISECONDS);
  try {
    backend.kernels = await backend.compileFamily(
      FAMILIES.find((family) => family !== first.family)!,
    );
  } catch (error) {
    // The family that did compile still serves.
    if (!(error instanceof ShaderError)) throw error;
  }
  if ((await timeStage(backend, TRIAL_MILLISECONDS)) > 0.95 * firstSeconds) backend.kernels = first;
  store.set(key, backend.kernels.family);
}
