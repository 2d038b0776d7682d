/** Every case of every list, and its latest rows, which are kept so that a run can be made in parts. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cases as bench } from '../bench/cases.js';
import { cases as flows } from '../cases/flows.js';
import { cases as gpu } from '../cases/gpu-agreement.js';
import { cases as multidimensional } from '../cases/multidimensional.js';
import { cases as oneDimensional } from '../cases/one-dimensional.js';
import { cases as theses } from '../cases/theses.js';
import { cases as steady } from '../steady/cases.js';
import { cases as structures } from '../structures/cases.js';
import { cases as weights } from '../weights/cases.js';

const FOLDER = new URL('../../build/verify/', import.meta.url);
const LISTS = {
  'one-dimensional': oneDimensional,
  bench,
  multidimensional,
  flows,
  steady,
  theses,
  structures,
  weights,
  gpu,
};

/** A name is the list, the id, and a count, since a long case comes in several parts. */
export const CASES = Object.entries(LISTS).flatMap(([list, cases]) =>
  cases.map((one, index) => {
    const part = cases.slice(0, index + 1).filter(({ id }) => id === one.id).length;
    return { ...one, name: `${list} ${one.id} ${part}` };
  }),
);

const fileOf = (name) => new URL(`${name.replaceAll(' ', '.')}.json`, FOLDER);

export const storedRows = (name) =>
  existsSync(fileOf(name)) ? JSON.parse(readFileSync(fileOf(name), 'utf8')) : undefined;

export function storeRows(name, rows) {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(fileOf(name), JSON.stringify(rows));
}
