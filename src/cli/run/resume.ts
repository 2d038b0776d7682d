/** `--resume`: checks that the command asks for the run that the checkpoint holds. */
import { type Checkpoint, readCheckpoint } from '../../api/checkpoint.js';
import type { SimulationOptions } from '../../api/options.js';
import { InputError } from '../../errors.js';
import { MEBIBYTE, readBytes } from '../../io/files.js';
import { readEvolution } from '../../model/read-evolution.js';
import { openSource } from '../../model/source.js';
import { oriented } from '../../model/timing.js';
import { fingerprint } from '../fingerprint.js';
import type { LoadedProblem } from '../load.js';
import { valuesIn } from '../problem-values.js';
import { courseOf } from './direction.js';
import type { Job } from './job.js';

const MAX_BYTES = 4095 * MEBIBYTE;

function checkSameProblem(problem: LoadedProblem, saved: Checkpoint, file: string): void {
  const [ours, theirs] = [problem.text, saved.problem].map(
    (source) => new Map(valuesIn(openSource(source).root)),
  );
  const differing =
    [...ours.keys(), ...theirs.keys()].find((path) => ours.get(path) !== theirs.get(path)) ??
    (fingerprint(problem.data ?? {}) !== fingerprint(saved.options.data ?? {}) && 'data');
  if (differing) {
    throw new InputError(
      `the checkpoint is of another problem: ${differing} differs in ${problem.file}`,
      { file },
    );
  }
}

/** What the checkpoint was made with, for each flag that would change its steps. */
function checkSameSettings(options: SimulationOptions, saved: Checkpoint, file: string): void {
  const { axes, kernel, tuning } = saved.info;
  const perAxis = (values: readonly unknown[]): string[] => [
    values.join(),
    ...(new Set(values).size === 1 ? [String(values[0])] : []),
  ];
  const time = openSource(saved.problem).root.get('time');
  const own = (key: 'scheme' | 'step' | 'tolerance'): string[] => [
    String(saved.options[key] ?? time?.get(key)?.text() ?? 'auto'),
  ];
  const allowed = {
    points: perAxis(axes.map(({ nodes }) => nodes.length)),
    basis: perAxis(axes.map(({ basis }) => basis)),
    ...{ scheme: own('scheme'), step: own('step'), tolerance: own('tolerance') },
    kernel: [kernel, 'auto'],
    tuning: [tuning ?? options.tuning, 'auto'],
  };
  for (const [flag, values] of Object.entries(allowed)) {
    const given = options[flag as keyof typeof allowed]?.toString();
    if (!given || given === saved.options[flag as 'points']?.toString()) continue;
    if (values.some((value) => value === given || Number(value) === Number(given))) continue;
    throw new InputError(`the checkpoint was made with --${flag} ${values[0]}, not ${given}`, {
      file,
    });
  }
}

function checkSameSeed({ seed }: SimulationOptions, saved: Checkpoint, file: string): void {
  if (seed === undefined) return;
  const own = readEvolution(openSource(saved.problem, saved.options)).seed;
  if (seed !== own)
    throw new InputError(`the checkpoint was made with --seed ${own}, not ${seed}`, { file });
}

/** The checkpoint supplies the problem and the settings. Only the end, parameters and backend may change. */
export async function resumedJob(
  path: string,
  given: LoadedProblem | undefined,
  optionsFor: (text: string) => SimulationOptions,
): Promise<Pick<Job, 'problem' | 'options' | 'resumed'>> {
  const saved = await readCheckpoint(readBytes(path, MAX_BYTES), path);
  if (given) checkSameProblem(given, saved, path);
  const text =
    given?.text ??
    (typeof saved.problem === 'string' ? saved.problem : JSON.stringify(saved.problem));
  const options = optionsFor(text);
  checkSameSettings(options, saved, path);
  checkSameSeed(options, saved, path);
  const file = given?.file ?? saved.options.file ?? path;
  // A run that reached the end of its `--end` goes on to the end in its file.
  const isFinished = given && saved.tally.time >= oriented(courseOf(saved.info), saved.info.end);
  const settings = {
    ...saved.options,
    file,
    end: options.end ?? (isFinished ? undefined : saved.options.end),
  };
  const checkpoint = { ...saved, problem: text, options: settings };
  return {
    problem: { text, file, isSteady: false, paths: given?.paths ?? [] },
    options: {
      ...settings,
      backend: options.backend,
      parameters: {
        ...saved.options.parameters,
        ...Object.fromEntries(saved.changed),
        ...options.parameters,
      },
    },
    resumed: { path, checkpoint },
  };
}
