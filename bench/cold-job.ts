/** Times a job in a process of its own, where no kernel and no JavaScript has been compiled. */
import { spawnSync } from 'node:child_process';
import { adapterName } from '../src/backend/gpu/device.js';
import { likelyFamily } from '../src/backend/gpu/tuning.js';
import { createSimulation, requestDevice } from '../src/node/index.js';
import { burgersOptions, type BurgersRun } from './accuracy.js';
import { burgersDifferences } from './baselines/solver.js';
import { BURGERS } from './problems.js';
import { loadReference } from './reference.js';
import { secondsOf } from './timing.js';

export type Job =
  | { readonly kind: 'first step'; readonly text: string; readonly isReference?: boolean }
  | BurgersRun;

export interface ColdTime {
  /** Infinite if the job was stopped at its limit. */
  readonly seconds: number;
  readonly adapter?: string;
}

/** The drivers' caches on disk would hide the compiling. */
export const NO_SHADER_CACHE = { MESA_SHADER_CACHE_DISABLE: 'true', __GL_SHADER_DISK_CACHE: '0' };

/** Starts this program again with `--job`. `limit` is in seconds, for the whole process. */
export function timeCold(job: Job, limit?: number): ColdTime {
  const { status, error, stdout, stderr } = spawnSync(
    process.execPath,
    [process.argv[1], '--job', JSON.stringify(job)],
    {
      encoding: 'utf8',
      env: { ...process.env, ...NO_SHADER_CACHE },
      timeout: limit && Math.ceil(1000 * limit),
      killSignal: 'SIGKILL',
    },
  );
  if ((error as NodeJS.ErrnoException)?.code === 'ETIMEDOUT') return { seconds: Infinity };
  if (status !== 0) throw new Error(`The cold job "${job.kind}" failed: ${error ?? stderr}`);
  return JSON.parse(stdout);
}

/** The other end of `timeCold`. Loading the modules and opening the device are not timed. */
export async function runJob(job: Job): Promise<ColdTime> {
  const device = await requestDevice();
  const onGpu = { device, tuning: likelyFamily(device) };
  const library =
    'isReference' in job && job.isReference ? await loadReference() : { createSimulation };
  const seconds = await secondsOf(async () => {
    if (job.kind === 'first step') {
      await (await library.createSimulation(job.text, onGpu)).step();
    } else if (job.kind === 'quadrature') {
      const simulation = await createSimulation(BURGERS, { ...onGpu, ...burgersOptions(job) });
      await simulation.advance();
      await simulation.read('u');
    } else {
      await (await burgersDifferences(device, job.points)).run(job.steps, 1 / job.steps);
    }
    await device.queue.onSubmittedWorkDone();
  });
  return { seconds, adapter: adapterName(device) };
}
