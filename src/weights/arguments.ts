/** Checks on what callers of the weights API pass, who may have no type checker. */
import { InputError } from '../errors.js';
import { quote, unknown } from '../language/suggest.js';
import type { Configurable, Options } from './basis.js';

export function refuse(path: string, reason: string): never {
  throw new InputError(reason, { path });
}

function expected(value: unknown, path: string, wanted: string): never {
  const kinds: Record<string, string> = { object: 'an object', function: 'a function' };
  const kind = value === null ? 'null' : Array.isArray(value) ? 'a list' : kinds[typeof value];
  const found = typeof value === 'string' ? quote(value) : (kind ?? String(value));
  return refuse(path, `expected ${wanted}, not ${found}`);
}

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

export const list = (value: unknown, path: string): unknown[] =>
  isList(value) ? Array.from(value) : expected(value, path, 'a list');

export const flag = (value: unknown, path: string): boolean =>
  typeof value === 'boolean' ? value : expected(value, path, 'true or false');

export const finite = (value: unknown, path: string): number =>
  Number.isFinite(value) ? (value as number) : expected(value, path, 'a finite number');

export const numbers = (value: unknown, path: string): number[] =>
  list(value, path).map((item, k) => finite(item, `${path}[${k}]`));

export function within(value: unknown, path: string, least: number, most: number): number {
  const number = finite(value, path);
  if (number >= least && number <= most) return number;
  return expected(value, path, `a number from ${least} to ${most}`);
}

export function whole(value: unknown, path: string, least: number, most = Infinity): number {
  const number = value as number;
  if (Number.isInteger(number) && number >= least && number <= most) return number;
  const range = most === Infinity ? 'up' : `to ${most}`;
  return expected(value, path, `a whole number from ${least} ${range}`);
}

function choice<Choice extends string>(
  value: unknown,
  path: string,
  kind: string,
  choices: readonly Choice[],
): Choice {
  if (typeof value !== 'string') expected(value, path, `the name of a ${kind}`);
  return choices.find((word) => word === value) ?? refuse(path, unknown(kind, value, choices));
}

/** An object with no keys but the known ones. */
export function record(value: unknown, path: string, known: string[]): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || isList(value)) {
    expected(value, path, `an object with the keys ${known.join(', ')}`);
  }
  for (const key of Object.keys(value)) choice(key, path, 'key', known);
  return value as Record<string, unknown>;
}

/** A name, or `{name, …options}`. */
export function named<Name extends string>(
  value: unknown,
  path: string,
  kind: string,
  families: Readonly<Record<Name, Configurable>>,
): [Name, Options] {
  const spec = (typeof value === 'object' && value ? value : { name: value }) as { name: unknown };
  const name = choice(spec.name, path, kind, Object.keys(families) as Name[]);
  const { options: defaults, choices } = families[name];
  const given = record(spec, path, ['name', ...Object.keys(defaults)]);
  const options = { ...defaults };
  for (const key of Object.keys(options)) {
    const [option, words, place] = [given[key], choices?.[key], `${path}.${key}`];
    if (option === undefined) continue;
    options[key] = words ? choice(option, place, key, words) : finite(option, place);
  }
  return [name, options];
}
