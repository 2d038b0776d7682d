/** Loads the files that a problem names under the key `data`. */
import { resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { Constants } from '../../model/constants.js';
import type { DataArray, DataArrays } from '../../model/data.js';
import { readAxisNames } from '../../model/domain.js';
import type { Entry } from '../../model/entry.js';
import { extensionOf, MEBIBYTE, readBytes } from '../files.js';
import { readCsv } from './csv.js';
import { readImage } from './image.js';
import { readNpy } from './npy.js';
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

function readRange(entry: Entry): [number, number] {
  const ends = entry.list().map((end) => new Constants(undefined, []).number(end));
  return ends.length === 2 ? [ends[0], ends[1]] : entry.fail('the range should be [black, white]');
}

/** Paths are relative to `folder`. */
export function loadData(root: Entry, folder: string): LoadedData {
  const [paths, warnings]: string[][] = [[], []];
  const load = (name: string, entry: Entry): DataArray => {
    const isShort = entry.kind !== 'mapping';
    const named = isShort ? entry : (entry.get('file') ?? entry.fail(`${name} needs a "file"`));
    const file = named.text('the name of a file');
    const options = <Key extends string>(...keys: Key[]): Partial<Record<Key, Entry>> =>
      isShort ? {} : entry.keys(['file', ...keys]);
    const bytes = (limit: number): Buffer => {
      paths.push(resolve(folder, file.replaceAll('\\', '/')));
      try {
        return readBytes(paths.at(-1)!, limit);
      } catch (error) {
        if (error instanceof InputError) named.fail(error.message);
        throw error;
      }
    };
    const extension = extensionOf(file);
    if (extension === '.npy') {
      options();
      return readNpy(bytes(MAX_BYTES), file);
    }
    if (extension === '.png') {
      const { range } = options('range');
      return readImage(bytes(MAX_BYTES), file, range && readRange(range));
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
