/** Picks a backend and a kernel for a system, and builds it. */
import { precisionObjection, toleranceObjection } from '../analysis/precision.js';
import { type Backend, FAMILIES } from '../backend/backend.js';
import { CpuBackend } from '../backend/cpu/backend.js';
import { GpuBackend } from '../backend/gpu/backend.js';
import { isSoftware } from '../backend/gpu/device.js';
import { likelyFamily, storedFamily, tune, tuningKey } from '../backend/gpu/tuning.js';
import { checkCapacity, mebibytes, RangeFault } from '../discrete/capacity.js';
import { pointCount } from '../discrete/grid.js';
import { hasBand } from '../discrete/operator.js';
import type { DiscreteSystem } from '../discrete/system.js';
import { DeviceError, InputError } from '../errors.js';
import { rowAt } from '../linalg/line-operator.js';
import { transformsOf, transformWork } from '../linalg/transforms.js';
import { parameterValues } from '../model/constants.js';
import { fromObject } from '../model/document.js';
import type { Observation } from '../solve/time/control.js';
import { loadInitialState } from '../solve/time/initial.js';
import { needsHost, registersNeeded, stageNeeds } from '../solve/time/needs.js';
import {
  IMPLICIT_SCHEME,
  implicitScheme,
  isStiff,
  likelyWork,
  STABILISED_SCHEME,
} from '../solve/time/policy.js';
import { factorisationWork } from '../solve/time/radau/ordering.js';
import { spanOf } from '../solve/time/span.js';
import { Stepper } from '../solve/time/stepper.js';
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
/** One factorisation of this many multiplications takes about a minute. */
const MOST_IMPLICIT_WORK = 1e10;

/** About the multiplications of an expression at one node. */
const POINTWISE_WORK = 15;

const oneOf = <Word extends string>(
  name: string,
  value: unknown,
  words: readonly Word[],
): Word | 'auto' => fromObject(value ?? 'auto', name).choice(name, ['auto', ...words]);

/** Multiplications, roughly, in one evaluation on the CPU. */
function evaluationWork({ shape, passes, states }: DiscreteSystem): number {
  const weights = passes.map((pass) => {
    if (pass.kind === 'stored') return POINTWISE_WORK;
    if (pass.kind === 'total') return 1;
    if (pass.kind === 'rows') return pass.rows.weights.length / pointCount(shape);
    const { operator } = pass;
    const transforms = transformsOf(operator);
    return transforms
      ? 2 * transformWork(transforms[0])
      : rowAt(operator, operator.points >> 1).weights.length;
  });
  return pointCount(shape) * weights.reduce((a, b) => a + b, POINTWISE_WORK * states.length);
}

/** Of the whole run, roughly. */
function evaluationsIn(system: DiscreteSystem, { spectrum }: Observation): number {
  const { timing } = system.problem;
  const steps = spanOf(timing) / (system.noiseInterval ?? Infinity);
  return Math.max(likelyWork(system, spectrum, timing.start), 5 * steps);
}

/** Loads the initial state, and looks at it. */
function start(system: DiscreteSystem, backend: Backend): Promise<Observation> {
  const parameters = parameterValues(system.problem.parameters);
  loadInitialState(system, backend, 0, parameters);
  return new Stepper(system, backend, () => parameters).now();
}

function cpuBackend(system: DiscreteSystem, dense: boolean, platform: Platform): CpuBackend {
  const { states, passes, problem } = system;
  const arrays = states.length * (registersNeeded(system) + 1) + passes.length + 3;
  const memory = Math.min(platform.memory(), 8 * arrays * 2 ** 29);
  checkCapacity(system, (shape) => {
    if (needsHost(problem.timing) && factorisationWork(system, shape) > MOST_IMPLICIT_WORK) {
      return `${problem.timing.scheme} would take minutes for each factorisation; ${STABILISED_SCHEME} needs none`;
    }
    const bytes = 8 * arrays * pointCount(shape);
    return bytes > memory
      ? `it needs ${mebibytes(bytes)} of memory, and there are ${mebibytes(memory)}`
      : undefined;
  });
  return new CpuBackend(system, dense);
}

/** Why the GPU should not take a problem, whatever its size. */
function needOfCpu(system: DiscreteSystem, observation: Observation): string | undefined {
  const { timing } = system.problem;
  if (needsHost(timing)) return `${timing.scheme} runs there only`;
  if (isStiff(system, observation.spectrum, observation.time))
    return `the problem is stiff, and ${IMPLICIT_SCHEME} runs there`;
  return precisionObjection(system, observation);
}

/** Whether a problem needs the CPU backend, for a caller that runs that one in a worker. */
export async function preferenceFor(
  system: DiscreteSystem,
  platform: Platform,
): Promise<{ backend: 'gpu' | 'cpu'; reason?: string }> {
  const reason = needOfCpu(system, await start(system, cpuBackend(system, false, platform)));
  return { backend: reason ? 'cpu' : 'gpu', reason };
}

/** The backend comes with the initial state in register 0. A `refusal` rules the GPU out. */
export async function chooseBackend(
  system: DiscreteSystem,
  options: BackendOptions,
  platform: Platform,
  warnings: string[],
  refusal?: DeviceError,
): Promise<Choice> {
  const { timing, axes } = system.problem;
  const asked = oneOf('backend', options.backend, ['gpu', 'cpu']);
  const wanted = asked === 'auto' && options.device ? 'gpu' : asked;
  const askedKernel = oneOf('kernel', options.kernel, ['dense', 'banded']);
  const tuning = oneOf('tuning', options.tuning, FAMILIES);
  if (askedKernel === 'banded' && !axes.some(hasBand)) {
    const reason = `the banded kernel needs a spline on uniform nodes, and ${axes[0].basis.name} here has dense weights`;
    throw new InputError(reason, { path: 'kernel' });
  }
  const kernel = askedKernel !== 'dense' && axes.some(hasBand) ? 'banded' : 'dense';
  const dense = kernel === 'dense';

  type Started = Choice & { readonly observation: Observation };
  const onCpu = async (reason?: string): Promise<Started> => {
    const backend = cpuBackend(system, dense, platform);
    return { backend, kernel, reason, observation: await start(system, backend) };
  };
  const onGpu = async (): Promise<Started> => {
    if (refusal) throw refusal;
    const device = options.device ?? (await platform.requestDevice());
    const key = tuningKey(device, system, dense);
    const known = tuning === 'auto' ? storedFamily(platform.tuningStore, key) : tuning;
    const backend = await GpuBackend.create(system, device, {
      dense,
      family: known ?? likelyFamily(device),
      registers: registersNeeded(system),
      needs: stageNeeds(timing),
      memory: isSoftware(device.adapterInfo) ? platform.memory() : Infinity,
    });
    try {
      const observation = await start(system, backend);
      if (!known)
        await tune(backend, evaluationsIn(system, observation), platform.tuningStore, key);
      await backend.warmUp();
      return { backend, kernel, observation };
    } catch (error) {
      backend.dispose();
      throw error;
    }
  };

  if (wanted === 'cpu') return onCpu();
  if (wanted === 'gpu') {
    if (needsHost(timing))
      throw new InputError(`${timing.scheme} runs on the cpu backend only`, { path: 'backend' });
    const choice = await onGpu();
    const objection = precisionObjection(system, choice.observation);
    if (objection) warnings.push(`On the GPU ${objection}. The cpu backend has float64.`);
    if (
      isStiff(system, choice.observation.spectrum, timing.start) &&
      !implicitScheme(system, false)
    ) {
      warnings.push(
        `The problem is stiff, so the GPU must take very many steps. The cpu backend has ${IMPLICIT_SCHEME}.`,
      );
    }
    return choice;
  }
  const work = evaluationWork(system);
  if (
    work < GPU_START_WORK / 20 ||
    axes.length === 1 ||
    needsHost(timing) ||
    toleranceObjection(system)
  ) {
    const choice = await onCpu();
    const isSmall =
      work < DISPATCH_WORK || work * evaluationsIn(system, choice.observation) < GPU_START_WORK;
    const reason =
      needOfCpu(system, choice.observation) ??
      (isSmall ? 'it is the faster for a problem this small' : undefined);
    if (reason) return { ...choice, reason };
    choice.backend.dispose();
  }
  try {
    const choice = await onGpu();
    const reason = needOfCpu(system, choice.observation);
    if (!reason) return choice;
    choice.backend.dispose();
    return await onCpu(reason);
  } catch (error) {
    // The reason alone would be read only after a run that may take minutes.
    if (error instanceof DeviceError) warnings.push(`Solving on the CPU, since ${error.message}.`);
    if (error instanceof DeviceError || error instanceof RangeFault) return onCpu(error.message);
    throw error;
  }
}
