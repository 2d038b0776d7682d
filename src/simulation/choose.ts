/** Picks a backend and a kernel for a system, and builds it. */
import { CpuBackend } from '../cpu/backend.js';
import type { Backend } from '../discrete/backend.js';
import { checkCapacity, mebibytes, RangeFault } from '../discrete/capacity.js';
import { pointCount } from '../discrete/grid.js';
import { isBanded, rowAt } from '../discrete/operator.js';
import type { DiscreteSystem } from '../discrete/system.js';
import { DeviceError, InputError } from '../errors.js';
import { GpuBackend } from '../gpu/backend.js';
import { isSoftware } from '../gpu/device.js';
import { FAMILIES } from '../gpu/stage.js';
import { likelyFamily, storedFamily, tune, tuningKey } from '../gpu/tuning.js';
import { parameterValues } from '../problem/constants.js';
import { fromObject } from '../problem/document.js';
import { registersNeeded, stageNeeds } from '../time/batch.js';
import { likelyEvaluations } from '../time/cost.js';
import { Stepper } from '../time/stepper.js';
import { loadInitialState } from './initial.js';
import type { BackendOptions, Platform } from './options.js';

export interface Choice {
  readonly backend: Backend;
  readonly kernel: 'dense' | 'banded';
  /** Why `auto` took the CPU. */
  readonly reason?: string;
}

/** Multiplications that the CPU does in about the second that starting a GPU takes. */
const GPU_START_WORK = 1.5e9;
/** An evaluation smaller than this takes the CPU less time than the GPU's dispatches. */
const DISPATCH_WORK = 1e5;
/** Below this tolerance the rounding of float32 is the larger error. */
const FLOAT32_TOLERANCE = 1e-7;

const oneOf = <Word extends string>(
  name: string,
  value: unknown,
  words: readonly Word[],
): Word | 'auto' => fromObject(value ?? 'auto', name).choice(name, ['auto', ...words]);

/** Multiplications, roughly, in one evaluation on the CPU. */
function evaluationWork({ shape, derivatives, states }: DiscreteSystem): number {
  const weights = derivatives.map(
    ({ operator }) => rowAt(operator, operator.points >> 1).weights.length,
  );
  return pointCount(shape) * weights.reduce((a, b) => a + b, 15 * states.length);
}

/** Loads the initial state, and estimates the evaluations from there to the end. */
async function start(system: DiscreteSystem, backend: Backend): Promise<number> {
  const parameters = parameterValues(system.problem.parameters);
  loadInitialState(system, backend, 0, parameters);
  const { spectrum } = await new Stepper(system, backend, () => parameters).now();
  return likelyEvaluations(system.problem.timing, spectrum);
}

function cpuBackend(system: DiscreteSystem, dense: boolean, platform: Platform): CpuBackend {
  const { states, derivatives, problem } = system;
  const arrays = states.length * (registersNeeded(problem.timing) + 1) + derivatives.length + 3;
  const memory = Math.min(platform.memory(), 8 * arrays * 2 ** 29);
  checkCapacity(system, (shape) => {
    const bytes = 8 * arrays * pointCount(shape);
    return bytes > memory
      ? `it needs ${mebibytes(bytes)} of memory, and there are ${mebibytes(memory)}`
      : undefined;
  });
  return new CpuBackend(system, dense);
}

function float32Objection({ problem: { timing } }: DiscreteSystem): string | undefined {
  const isTooFine = timing.step === 'auto' && timing.tolerance < FLOAT32_TOLERANCE;
  return isTooFine ? `float32 cannot meet a tolerance of ${timing.tolerance}` : undefined;
}

/** The backend comes with the initial state in register 0. */
export async function chooseBackend(
  system: DiscreteSystem,
  options: BackendOptions,
  platform: Platform,
  warnings: string[],
): Promise<Choice> {
  const { timing, axes } = system.problem;
  const asked = oneOf('backend', options.backend, ['gpu', 'cpu']);
  const wanted = asked === 'auto' && options.device ? 'gpu' : asked;
  const askedKernel = oneOf('kernel', options.kernel, ['dense', 'banded']);
  const tuning = oneOf('tuning', options.tuning, FAMILIES);
  if (askedKernel === 'banded' && !axes.some(isBanded)) {
    const reason = `the banded kernel needs a spline on uniform nodes, and ${axes[0].basis.name} here has dense weights`;
    throw new InputError(reason, { path: 'kernel' });
  }
  const kernel = askedKernel !== 'dense' && axes.some(isBanded) ? 'banded' : 'dense';
  const dense = kernel === 'dense';

  const onCpu = async (reason?: string): Promise<Choice & { evaluations: number }> => {
    const backend = cpuBackend(system, dense, platform);
    return { backend, kernel, reason, evaluations: await start(system, backend) };
  };
  const onGpu = async (): Promise<Choice> => {
    const device = options.device ?? (await platform.requestDevice());
    const key = tuningKey(device, system, dense);
    const known = tuning === 'auto' ? storedFamily(platform.tuningStore, key) : tuning;
    const backend = await GpuBackend.create(system, device, {
      dense,
      family: known ?? likelyFamily(device),
      registers: registersNeeded(timing),
      needs: stageNeeds(timing),
      memory: isSoftware(device.adapterInfo) ? platform.memory() : Infinity,
    });
    try {
      const evaluations = await start(system, backend);
      if (!known) await tune(backend, evaluations, platform.tuningStore, key);
      await backend.warmUp();
      return { backend, kernel };
    } catch (error) {
      backend.dispose();
      throw error;
    }
  };

  const objection = float32Objection(system);
  if (wanted === 'cpu') return onCpu();
  if (wanted === 'gpu') {
    if (objection) warnings.push(`The result is limited by rounding: ${objection}.`);
    return onGpu();
  }
  if (objection) return onCpu(objection);
  const work = evaluationWork(system);
  if (work < GPU_START_WORK / 20) {
    const choice = await onCpu('it is the faster for a problem this small');
    if (work < DISPATCH_WORK || work * choice.evaluations < GPU_START_WORK) return choice;
    choice.backend.dispose();
  }
  try {
    return await onGpu();
  } catch (error) {
    if (error instanceof DeviceError || error instanceof RangeFault) return onCpu(error.message);
    throw error;
  }
}
