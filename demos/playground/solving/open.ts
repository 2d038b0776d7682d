/** From a problem's text to a subject, on the backend that suits it. */
import { preferredBackend } from '../../../src/api/preferred.js';
import { ShaderError } from '../../../src/backend/gpu/compilation.js';
import { isSoftware } from '../../../src/backend/gpu/device.js';
import type { Problem } from '../../../src/discrete/problem.js';
import { createSimulation, InputError, type SimulationOptions } from '../../../src/index.js';
import type { DataArrays } from '../../../src/model/data.js';
import { readEvolution } from '../../../src/model/read-evolution.js';
import { openSource } from '../../../src/model/source.js';
import type { Settings } from '../settings.js';
import { Evolution, type Reshape } from './evolution.js';
import type { Solver } from './feeds.js';
import { type Handover, handOver, takeOver } from './handover.js';
import { Remote, remoteSimulation } from './remote.js';
import { Steady } from './steady.js';
import type { Subject } from './subject.js';

export interface Surroundings {
  readonly device?: GPUDevice;
  readonly settings: Settings;
  /** Abandons the opening. */
  readonly signal: AbortSignal;
}

/** The most nodes that the CPU keeps lively, by the number of axes. */
const CPU_POINTS = [4097, 97 ** 2, 25 ** 3];
/** Up to here a line's step takes the CPU less time than the GPU's dispatches. */
const SHORT_LINE = 2049;
/** With more nodes than this, even asking the CPU for its opinion would stall the page. */
const BEYOND_CPU = 300_000;
const MOST_POINTS = 2 ** 24;

function smallerGrid({ axes }: Problem): number[] | undefined {
  const counts = axes.map(({ nodes }) => nodes.length);
  const excess = counts.reduce((a, b) => a * b) / CPU_POINTS[axes.length - 1];
  if (excess <= 1) return undefined;
  const shrink = excess ** (-1 / axes.length);
  // Odd counts stay odd, as some bases need.
  return counts.map((count) =>
    Math.min(count, Math.max(12, 2 * Math.floor((count * shrink + 1e-6) / 2)) + (count % 2)),
  );
}

/** A grid that no texture holds, or whose setting up would freeze the page, is refused. */
function checkSize({ axes, entries }: Problem, { limits }: GPUDevice): void {
  const counts = axes.map(({ nodes }) => nodes.length);
  const longest = axes.length === 3 ? limits.maxTextureDimension3D : limits.maxTextureDimension2D;
  if (Math.max(...counts) <= longest && counts.reduce((a, b) => a * b) <= MOST_POINTS) return;
  throw new InputError(
    `the playground shows at most ${longest} points along an axis and ${MOST_POINTS} in all; the command line takes more`,
    entries.points.place(),
  );
}

async function reasonForCpu(
  text: string,
  data: DataArrays,
  { axes, timing }: Problem,
  { device, settings }: Surroundings,
): Promise<string | undefined> {
  if (!device) return 'there is no WebGPU';
  if (timing.scheme === 'radau') return 'radau runs there only';
  if (settings.backend !== 'auto') return settings.backend === 'cpu' ? 'as chosen' : undefined;
  const points = axes.reduce((count, { nodes }) => count * nodes.length, 1);
  if (axes.length === 1 && points <= SHORT_LINE) return 'it is the faster for a problem this small';
  return points > BEYOND_CPU ? undefined : (await preferredBackend(text, { data })).reason;
}

async function inWorker<Result>(
  signal: AbortSignal,
  open: (remote: Remote) => Promise<Result>,
): Promise<Result> {
  const remote = new Remote();
  const close = (): void => remote.close();
  signal.addEventListener('abort', close);
  try {
    return await open(remote);
  } catch (error) {
    close();
    throw error;
  } finally {
    signal.removeEventListener('abort', close);
  }
}

/** On the page if the options have a device, and otherwise in a worker. */
async function start(
  text: string,
  options: SimulationOptions,
  signal: AbortSignal,
  handover?: Handover,
): Promise<Solver> {
  if (!options.device) {
    return inWorker(signal, async (remote) =>
      remoteSimulation(remote, await remote.call('create', text, options, handover)),
    );
  }
  const simulation = await createSimulation(text, options);
  try {
    if (handover) await takeOver(simulation, handover);
    return simulation;
  } catch (error) {
    simulation.dispose();
    throw error;
  }
}

function reshaper(text: string, options: SimulationOptions): Reshape {
  const courseOf = (parameters?: Record<string, number>): string => {
    const { grids, timing } = readEvolution(openSource(text, { ...options, parameters }));
    return JSON.stringify([grids.axes.map(({ nodes }) => nodes), timing]);
  };
  return async (old, parameters, signal) =>
    old.info.depth && courseOf(parameters) === courseOf()
      ? start(text, { ...options, parameters }, signal, await handOver(old))
      : undefined;
}

export async function openSubject(
  text: string,
  data: DataArrays,
  surroundings: Surroundings,
): Promise<Subject> {
  const { device, settings, signal } = surroundings;
  signal.throwIfAborted();
  const source = openSource(text, { data });
  if (!source.root.get('time')) {
    return inWorker(signal, async (remote) => {
      const result = await remote.call('solve', text, {}, data);
      const basis = source.root.get('grid')?.get('basis');
      const basisName = (basis?.kind === 'mapping' ? basis.get('name') : basis?.list()[0])?.content;
      const named = basisName?.kind === 'text' ? basisName.text : 'polynomial';
      return new Steady({ remote, text, data, basis: named }, result, settings);
    });
  }
  const model = readEvolution(source);
  const problem = { ...model, axes: model.grids.axes };
  if (device) checkSize(problem, device);
  let reason = await reasonForCpu(text, data, problem, surroundings);
  const isForced = !device || !reason;
  signal.throwIfAborted();
  const evolve = async (options: SimulationOptions, note?: string): Promise<Subject> => {
    const circumstances = { problem, reason, note, reshape: reshaper(text, options) };
    return new Evolution(await start(text, options, signal), circumstances, settings);
  };
  if (!reason) {
    const tuning = isSoftware(device!.adapterInfo) ? 'blocked' : 'auto';
    try {
      return await evolve({ data, device, tuning });
    } catch (error) {
      if (!(error instanceof ShaderError) || settings.backend !== 'auto') throw error;
      signal.throwIfAborted();
      reason = error.message;
    }
  }
  const points = isForced ? smallerGrid(problem) : undefined;
  const note = points && `The grid is cut down to ${points.join('×')} points for the CPU.`;
  return evolve({ data, points }, note);
}
