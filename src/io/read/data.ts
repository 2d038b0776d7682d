/** Loads the files that a problem names under the key `data`. */
import { resolve } from 'node:path';
import { InputError } from '../../errors.js';
import type { DataArray, DataArrays } from '../../model/data.js';
import { readAxisNames } from '../../model/domain.js';
import type { Entry } from '../../model/entry.js';
import { extensionOf, MEBIBYTE, readBytes } from '../files.js';
import { readCsv } from './csv.js';
import { readImage } from './image.js';
import { fileOf, inlineFile } from './inline.js';
import { readNpy } from './npy.js';
import { readShading } from './pixels.js';
import { DECIMALS, DELIMITERS } from './table.js';
import { decodeText } from './text.js';

const MAX_BYTES = 512 * MEBIBYTE;
const MAX_TEXT_BYTES = 64 * MEBIBYTE;
const TEXT_EXTENSIONS = ['.csv', '.tsv', '.txt', '.dat'];

export interface LoadedData {
  readonly arrays: DataArrays;
  readonly paths: string[];
  readonly warnings: string[];
}

/** Reads the file that an entry names, and blames the entry if it cannot. */
export function dataFile(
  named: Entry,
  folder: string,
  limit: number,
): { path: string; bytes: Buffer } {
  const path = resolve(folder, named.text().replaceAll('\\', '/'));
  try {
    return { path, bytes: readBytes(path, limit) };
  } catch (error) {
    if (error instanceof InputError) named.fail(error.message);
    throw error;
  }
}

/** Paths are relative to `folder`. */
export function loadData(root: Entry, folder: string): LoadedData {
  const [paths, warnings]: string[][] = [[], []];
  const load = (name: string, entry: Entry): DataArray => {
    const isShort = entry.kind !== 'mapping';
    const named = fileOf(name, entry);
    const inline = inlineFile(named);
    const file = inline ? `data.${name}` : named.text();
    const options = <Key extends string>(...keys: Key[]): Partial<Record<Key, Entry>> =>
      isShort ? {} : entry.keys(['file', ...keys]);
    const bytes = (limit: number): Buffer => {
      if (inline) return Buffer.from(inline.bytes);
      const read = dataFile(named, folder, limit);
      paths.push(read.path);
      return read.bytes;
    };
    const extension = inline?.extension ?? extensionOf(file);
    if (extension === '.npy') {
      options();
      return readNpy(bytes(MAX_BYTES), file);
    }
    if (extension === '.png') {
      const shading = readShading(entry);
      return readImage(bytes(MAX_BYTES), file, shading);
    }
    if (!TEXT_EXTENSIONS.includes(extension)) {
      named.fail(`a data file should end in one of: .npy, .png, ${TEXT_EXTENSIONS.join(', ')}`);
    }
    const { column, decimal, delimiter } = options('column', 'decimal', 'delimiter');
    const { text, warning } = decodeText(bytes(MAX_TEXT_BYTES), file);
    if (warning) warnings.push(warning);
    // Data vary in space only, even where t is an axis.
    const axes = [...readAxisNames(root).keys()].filter((axis) => axis !== 't');
    return readCsv(text, {
      ...{ file, name, axes },
      column: column?.text(),
      decimal: decimal?.choice('decimal', DECIMALS),
      delimiter: delimiter?.choice(
        'delimiter',
        Object.keys(DELIMITERS) as (keyof typeof DELIMITERS)[],
      ),
    });
  };
  const members = root.get('data')?.members() ?? [];
  const arrays = members.map(({ key, value }) => [key.text(), load(key.text(), value)]);
  return { arrays: Object.fromEntries(arrays), paths, warnings };
}
