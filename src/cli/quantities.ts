/** Named results, real or complex, as the commands list them. */
import { joinParts } from '../language/parts.js';
import type { Complex } from '../solve/steady/result.js';

export type Numbers = Readonly<Record<string, number | Complex>>;

/** With one name for the two parts of a complex quantity. */
export const wholeNames = (names: readonly string[]): string[] =>
  Object.keys(joinParts(Object.fromEntries(names.map((name) => [name, 0])), () => 0));

export const without = <Value>(
  values: Readonly<Record<string, Value>>,
  others: object = {},
): Record<string, Value> =>
  Object.fromEntries(Object.entries(values).filter(([name]) => !Object.hasOwn(others, name)));

/** The column of a value at a point. It has no comma. */
export const probeName = (name: string, at: readonly number[]): string =>
  `${name}(${at.join(' ')})`;
