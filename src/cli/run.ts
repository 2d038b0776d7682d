import { accessSync, constants, existsSync, statSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { InputError } from '../errors.js';
import { pictureOf } from '../io/picture.js';
import { encodePng } from '../io/png.js';
import { createSimulation, type SimulationOptions } from '../node/index.js';
import { type Flags, readFlags } from './flags.js';
import { loadProblem } from './gallery.js';
import { ProgressBar } from './progress.js';
import { formatSummary, type Summary } from './summary.js';

const FLAGS = {
  backend: 'value',
  kernel: 'value',
  tuning: 'value',
  points: 'value',
  basis: 'value',
  scheme: 'value',
  step: 'value',
  end: 'value',
  tolerance: 'value',
  set: 'list',
  probe: 'list',
  out: 'list',
  json: 'switch',
} as const;

function optionsFrom(flags: Flags<typeof FLAGS>, file: string): SimulationOptions {
  const { backend, kernel, tuning, scheme, step, end, tolerance } = flags;
  const parameters = (flags.set ?? []).map((assignment) => {
    const [, name, value] = /^([^=]+)=(.+)$/s.exec(assignment) ?? [];
    if (!name) throw new InputError('expected NAME=VALUE', { path: '--set' });
    return [name.trim(), value];
  });
  const [points, basis] = [flags.points, flags.basis].map((list) => list?.split(','));
  // The reader checks the words.
  const words = { backend, kernel, tuning, scheme, basis } as SimulationOptions;
  return {
    ...words,
    file,
    points,
    step,
    end,
    tolerance,
    parameters: Object.fromEntries(parameters),
  };
}

function checkOutput(path: string): void {
  const refuse = (reason: string): never => {
    throw new InputError(`${path} ${reason}`, { path: '--out' });
  };
  if (extname(path).toLowerCase() !== '.png') refuse('should end in .png');
  if (existsSync(path) && statSync(path).isDirectory()) refuse('is a folder');
  try {
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
  } catch (error) {
    refuse(`cannot be written (${(error as Error).message})`);
  }
}

/** Gives a library option's error the name of its flag. */
function asFlagError(error: unknown): unknown {
  if (!(error instanceof InputError) || error.place.line !== undefined) return error;
  const name = /^\w+/.exec(error.place.path ?? '')?.[0].replace('parameters', 'set');
  return name && name in FLAGS ? new InputError(error.reason, { path: `--${name}` }) : error;
}

async function solve(name: string, flags: Flags<typeof FLAGS>): Promise<Summary> {
  const { text, file } = loadProblem(name);
  const points = flags.probe?.map((list) =>
    list.split(',').map((x) => (x.trim() ? Number(x) : NaN)),
  );
  const began = performance.now();
  const simulation = await createSimulation(text, optionsFrom(flags, file));
  const ready = performance.now();
  const probes = (): Promise<Summary['probes']> | undefined =>
    points && Promise.all(points.map(async (at) => ({ at, values: await simulation.probe(at) })));
  const bar = new ProgressBar();
  const unresolved: string[] = [];
  try {
    // A bad point is refused before the run, not after it.
    await probes();
    const started = performance.now();
    await simulation.advance(undefined, { onProgress: bar.draw });
    const seconds = {
      setup: (ready - began) / 1000,
      stepping: (performance.now() - started) / 1000,
    };
    const { info, status } = simulation;
    unresolved.push(...(await simulation.checkResolution()));
    for (const path of flags.out ?? []) {
      writeFileSync(path, encodePng(pictureOf(await simulation.read(info.fields[0]), info.axes)));
    }
    const { backend, backendReason, adapter, precision, kernel, tuning } = info;
    return {
      ...{ backend, backendReason, adapter, precision, kernel, tuning, scheme: status.scheme },
      points: info.axes.map(({ nodes }) => nodes.length),
      t: status.time,
      steps: status.steps,
      evaluations: status.evaluations,
      seconds,
      errors: info.exactFields.length > 0 ? await simulation.errors() : undefined,
      probes: await probes(),
      warnings: [...simulation.warnings, ...unresolved],
    };
  } finally {
    bar.clear();
    for (const warning of [...simulation.warnings, ...unresolved])
      console.error(`warning: ${warning}`);
    simulation.dispose();
  }
}

export async function run(args: string[]): Promise<string> {
  const { flags, operands } = readFlags(args, FLAGS);
  if (operands.length !== 1) throw new InputError('run takes one problem file or gallery id');
  flags.out?.forEach(checkOutput);
  const summary = await solve(operands[0], flags).catch((error: unknown) => {
    throw asFlagError(error);
  });
  return flags.json ? JSON.stringify(summary) : formatSummary(summary, flags.out ?? []);
}
