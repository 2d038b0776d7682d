/** Data files that stand in a problem's own text, as data: URLs. A page has no other way to hold them. */
import type { Entry } from '../../model/entry.js';

const PREFIXES = {
  '.png': 'data:image/png;base64,',
  '.npy': 'data:application/x-npy;base64,',
};
export type InlineExtension = keyof typeof PREFIXES;
const EXTENSIONS = Object.keys(PREFIXES) as InlineExtension[];

export interface InlineFile {
  readonly extension: InlineExtension;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

/** The entry that names the file of the data `name`. */
export const fileOf = (name: string, entry: Entry): Entry =>
  entry.kind === 'mapping' ? (entry.get('file') ?? entry.fail(`${name} needs a "file"`)) : entry;

/** The kind of a file, by its name or its data: URL, if it is one that can stand in the text. */
export const inlineExtension = (name: string): InlineExtension | undefined =>
  EXTENSIONS.find(
    (own) => name.toLowerCase().startsWith(PREFIXES[own]) || name.toLowerCase().endsWith(own),
  );

export const dataUrl = (extension: InlineExtension, bytes: Uint8Array): string =>
  PREFIXES[extension] + btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));

/** Undefined for the name of a file. The URL may run over several lines. */
export function inlineFile(file: Entry): InlineFile | undefined {
  const text = file.text('the name of a file').replace(/\s/g, '');
  if (!/^data:/i.test(text)) return undefined;
  const extension =
    inlineExtension(text) ??
    file.fail(
      `data in the text start with ${Object.values(PREFIXES).join(' or ')} and need quotes within { }`,
    );
  try {
    const binary = atob(text.slice(PREFIXES[extension].length));
    return { extension, bytes: Uint8Array.from(binary, (byte) => byte.charCodeAt(0)) };
  } catch {
    return file.fail('these data are damaged (they are not in base64)');
  }
}
