/** Runs a time-dependent job to its end, or until it is stopped, and loses nothing on the way. */
import { resume, startSimulation } from '../../api/checkpoint.js';
import type { RunningSimulation } from '../../api/simulation.js';
import type { Simulation } from '../../api/types.js';
import { brief, InputError } from '../../errors.js';
import { oriented } from '../../model/timing.js';
import { NODE } from '../../node/platform.js';
import { Interrupted } from '../command.js';
import { ProgressBar } from '../progress.js';
import { courseOf } from './direction.js';
import { interruptible } from './interrupt.js';
import type { Job, Solved } from './job.js';
import { Recorder } from './recorder.js';
import { Saver } from './saver.js';
import type { Summary } from './summary.js';

type Warn = (warning: string) => void;

function open({
  problem: { text, file, data },
  options,
  resumed,
}: Job): Promise<RunningSimulation> {
  return resumed
    ? resume(resumed.checkpoint, options, NODE)
    : startSimulation(text, { ...options, file, data }, NODE);
}

/** Takes every step, even if some fail, and then throws the first failure. */
async function despiteFailures(...steps: (() => unknown)[]): Promise<void> {
  const failures: unknown[] = [];
  for (const step of steps) {
    await Promise.resolve()
      .then(step)
      .catch((error: unknown) => failures.push(error));
  }
  if (failures.length > 0) throw failures[0];
}

async function march(
  simulation: Simulation,
  job: Job,
  warn: Warn,
  signal: AbortSignal,
): Promise<{ stepping: number; written: string[] }> {
  const { start, end } = simulation.info;
  const recorder = new Recorder(simulation, job);
  const saver = job.checkpoint && new Saver(simulation, job.checkpoint, () => recorder.notes());
  const bar = new ProgressBar(job.label);
  const onProgress = ({ time }: { time: number }): void => {
    bar.draw((time - start) / (end - start), time);
    simulation.warnings.forEach(warn);
    saver?.saveIfDue(warn);
  };
  let [stepping, written] = [0, [] as string[]];
  let interruption: Interrupted | undefined;
  // After a blow-up or a lost device, the last checkpoint stays as it is.
  let isSound = true;
  const advance = async (): Promise<void> => {
    try {
      for (let target; (target = recorder.next) !== undefined;) {
        const began = performance.now();
        await simulation.advance(target, { signal, onProgress }).finally(() => saver?.idle);
        stepping += (performance.now() - began) / 1000;
        await recorder.capture();
      }
    } catch (error) {
      isSound = error instanceof Interrupted || error instanceof InputError;
      if (!(error instanceof Interrupted)) throw error;
      interruption = error;
      if (!job.every) await recorder.capture();
    }
  };
  try {
    await recorder.begin();

    await despiteFailures(
      advance,
      () => isSound && saver?.save(),
      async () => (written = await recorder.finish()),
    );
  } finally {
    bar.clear();
    recorder.close();
  }
  if (!interruption) return { stepping, written };
  const lines = [
    `stopped at t = ${brief(simulation.time, 6)}`,
    ...written.map((name) => `wrote ${name}, up to there`),
    ...(job.checkpoint ? [`go on with --resume ${job.checkpoint.path}`] : []),
  ];
  throw new Interrupted(interruption.code, lines.join('; '));
}

async function probesOf(simulation: Simulation, { probes = [] }: Job): Promise<Summary['probes']> {
  if (probes.length === 0) return undefined;
  return Promise.all(probes.map(async (at) => ({ at, values: await simulation.probe(at) })));
}

function checkEnd({ time, info }: Simulation, { resumed }: Job): void {
  if (!resumed) return;
  const [before, now] = [resumed.checkpoint.info, info].map(courseOf);
  const refuse = (reason: string): never => {
    throw new InputError(reason, { path: '--end' });
  };
  if (before.direction !== now.direction) {
    const way = before.direction < 0 ? 'backward' : 'forward';
    refuse(`the checkpoint's run goes ${way} from ${info.start}, so it cannot end at ${info.end}`);
  }
  if (oriented(now, time) > oriented(now, info.end))
    refuse(`the checkpoint is at t = ${time}, beyond the end, ${info.end}`);
}

export async function evolve(job: Job): Promise<Solved> {
  const began = performance.now();
  const simulation = await open(job);
  const setup = (performance.now() - began) / 1000;
  const warnings = new Set<string>();
  const warn: Warn = (warning) => {
    if (!warnings.has(warning)) job.onWarning?.(warning);
    warnings.add(warning);
  };
  try {
    const { info } = simulation;
    checkEnd(simulation, job);
    // A bad point is refused before the run, not after it.
    await probesOf(simulation, job);
    simulation.warnings.forEach(warn);
    const { stepping, written } = await interruptible((signal) =>
      march(simulation, job, warn, signal),
    );
    [...simulation.warnings, ...(await simulation.checkResolution())].forEach(warn);
    const { backend, backendReason, adapter, precision, kernel, tuning } = info;
    const { scheme, time, steps, evaluations } = simulation.status;
    const summary: Summary = {
      ...{ backend, backendReason, adapter, precision, kernel, tuning, scheme },
      axes: info.axes.map(({ name }) => name),
      points: info.axes.map(({ nodes }) => nodes.length),
      ...{ t: time, steps, evaluations, seconds: { setup, stepping } },
      errors: info.exactFields.length > 0 ? await simulation.errors() : undefined,
      probes: await probesOf(simulation, job),
      diagnostics: info.diagnostics.length > 0 ? await simulation.diagnostics() : undefined,
      warnings: [...warnings],
    };
    const fields = await Promise.all(
      [...info.fields, ...info.outputs].map(async (name) => [name, await simulation.read(name)]),
    );
    return {
      summary,
      written,
      fields: Object.fromEntries(fields),
      axes: simulation.system.problem.axes,
    };
  } finally {
    simulation.warnings.forEach(warn);
    simulation.dispose();
  }
}
