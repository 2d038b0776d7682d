/** The problems that come with the command, and finding the one that an operand names. */
import { readFileSync } from 'node:fs';
import { InputError } from '../errors.js';
import { nearest } from '../language/suggest.js';

const FILES = import.meta.glob<string>('../../demos/problems/*.yaml', {
  query: '?raw',
  import: 'default',
  eager: true,
});

export const GALLERY: ReadonlyMap<string, string> = new Map(
  Object.entries(FILES).map(([path, text]) => [path.replace(/^.*\/|\.yaml$/g, ''), text]),
);

/** A file of that name wins over a gallery problem. */
export function loadProblem(name: string): { text: string; file: string } {
  try {
    return { text: readFileSync(name, 'utf8'), file: name };
  } catch (error) {
    const text = GALLERY.get(name);
    if (text !== undefined) return { text, file: name };
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ENOENT') throw new InputError(`cannot be read (${message})`, { file: name });
    const guess = nearest(name, GALLERY.keys());
    const hint = guess ? `did you mean ${guess}?` : '"dqgpu list" shows the gallery';
    throw new InputError(`no such file or gallery problem; ${hint}`, { file: name });
  }
}
