/** A job's output files. One that fails does not keep the others from being written. */
import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { version } from '../../../package.json';
import { InputError } from '../../errors.js';
import { openWriter } from '../../io/write/index.js';
import type { Dataset, Frame, Writer } from '../../io/write/writer.js';
import { partName, PARTS } from '../../language/parts.js';
import { unknown } from '../../language/suggest.js';
import { normalName } from '../../language/tokens.js';
import { wholeNames } from '../quantities.js';
import type { Job } from './job.js';
import type { Summary } from './summary.js';

/** Refuses to write one file twice, or over one that is read. */
export function checkDistinct(written: readonly string[], read: readonly string[]): void {
  const real = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));
  // Standard input and pipes have no path of their own.
  const inputs = read.filter((path) => !path.startsWith('/dev/')).map(real);
  written.map(real).forEach((path, k, all) => {
    const fault = inputs.includes(path)
      ? 'is also an input'
      : all.indexOf(path) < k && 'is named twice';
    if (fault) throw new InputError(`this output ${fault}`, { file: written[k] });
  });
}

/** What a file records of where it came from: enough to make it again. */
export function aboutOf(
  { problem, options }: Pick<Job, 'problem' | 'options'>,
  { backend, adapter, precision }: Pick<Summary, 'backend' | 'adapter' | 'precision'>,
): string {
  const settings = { ...options, file: undefined, data: undefined };
  return JSON.stringify({
    dqgpu: version,
    backend,
    adapter,
    precision,
    settings,
    file: problem.file,
    problem: problem.text,
  });
}

/** The arrays that `--fields` picks, checked. A complex field is its two parts. */
export const chosenFields = ({ fields }: Job, known: readonly string[]): string[] | undefined =>
  fields?.flatMap((written) => {
    const name = normalName(written);
    const arrays = [name, ...PARTS.map((part) => partName(part, name))];
    if (arrays.some((own) => known.includes(own)))
      return arrays.filter((own) => known.includes(own));
    throw new InputError(unknown('field', written, wholeNames(known)), { path: '--fields' });
  });

export class Outputs {
  private readonly writers: Writer[];

  constructor(
    paths: readonly string[],
    dataset: Dataset,
    private readonly names: readonly string[],
  ) {
    this.writers = paths.map((path) => openWriter(path, dataset));
  }

  private async each(work: (writer: Writer) => unknown): Promise<void> {
    const failures: unknown[] = [];
    for (const writer of [...this.writers]) {
      try {
        await work(writer);
      } catch (error) {
        failures.push(error);
        writer.discard?.();
        this.writers.splice(this.writers.indexOf(writer), 1);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  add(frame: Frame): Promise<void> {
    const fields = Object.fromEntries(this.names.map((name) => [name, frame.fields[name]]));
    return this.each((writer) => writer.add({ ...frame, fields }));
  }

  /** To be called only after a frame was added. */
  async finish(): Promise<string[]> {
    const written: string[] = [];
    await this.each(async (writer) => written.push(await writer.finish()));
    return written;
  }

  discard(): void {
    for (const writer of this.writers) writer.discard?.();
  }
}

/** Writes files of one frame, and names them. */
export async function writeFrame(
  paths: readonly string[],
  dataset: Dataset,
  frame: Frame,
): Promise<string[]> {
  const outputs = new Outputs(paths, dataset, Object.keys(frame.fields));
  try {
    // The files that can be written are completed though another fails.
    await outputs.add(frame).catch(async (error: unknown) => {
      await outputs.finish();
      throw error;
    });
    return await outputs.finish();
  } finally {
    outputs.discard();
  }
}
