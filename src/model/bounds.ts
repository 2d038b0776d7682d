/** The key `bounds`. */
import { brief } from '../errors.js';
import type { Range } from '../language/interval.js';
import { unknown } from '../language/suggest.js';
import { normalName } from '../language/tokens.js';
import type { Constants } from './constants.js';
import type { Entry } from './entry.js';
import type { StateEquation } from './evolution.js';

export interface Bound {
  readonly range: Range;
  readonly entry: Entry;
}

const INFINITE = /^([+-]?)\s*(\.?inf|infinity|∞)$/i;

function readLimit(entry: Entry, constants: Constants): number {
  const text = entry.text('a number, or inf').trim();
  const [, sign, word] = INFINITE.exec(text) ?? [];
  if (!word || constants.declared.has(word)) return constants.number(entry);
  return sign === '-' ? -Infinity : Infinity;
}

/** By the name of the field. A pair of infinite bounds is left out. */
export function readBounds(
  list: Entry | undefined,
  states: readonly StateEquation[],
  constants: Constants,
): Map<string, Bound> {
  const bounds = new Map<string, Bound>();
  const fields = [...new Set(states.map(({ state }) => state.name))];
  if (list && list.kind !== 'mapping' && list.kind !== 'empty')
    list.fail(`bounds needs the name of each field, as in { ${fields[0]}: [0, inf] }`);
  for (const { key, value: entry } of list?.members() ?? []) {
    const name = normalName(key.text());
    if (!fields.includes(name)) key.fail(unknown('field', name, fields));
    if (states.some(({ state, role }) => state.name === name && role))
      key.fail(
        `${name} has no time derivative that stands alone, so it cannot be kept within bounds`,
      );
    if (states.some(({ state }) => state.name === name && state.time > 0))
      key.fail(`bounds are for a field of first order in time, and ${name} is of second order`);
    if (entry.kind !== 'list' || entry.list().length !== 2)
      entry.fail(`${entry.path} should be [least, greatest], as in [0, 1] or [0, inf]`);
    const [low, high] = entry.list().map((item) => readLimit(item, constants));
    if (!(low < high))
      entry.fail(`the least value, ${brief(low)}, must be below the greatest, ${brief(high)}`);
    if (low > -Infinity || high < Infinity) bounds.set(name, { range: [low, high], entry });
  }
  return bounds;
}
