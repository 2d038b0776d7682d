import { parseArgs } from 'node:util';
import { InputError } from '../errors.js';
import { unknown } from '../language/suggest.js';

/** A `list` flag may be repeated. */
export type FlagKinds = Record<string, 'switch' | 'value' | 'list'>;

export type Flags<Kinds extends FlagKinds> = {
  [Name in keyof Kinds]?: { switch: true; value: string; list: string[] }[Kinds[Name]];
};

/** Node's strict parser refuses values such as `--probe -1,0`, so the checks are made here. */
export function readFlags<Kinds extends FlagKinds>(
  args: string[],
  kinds: Kinds,
): { flags: Flags<Kinds>; operands: string[] } {
  const options = Object.fromEntries(
    Object.entries(kinds).map(([name, kind]) => [
      name,
      { type: kind === 'switch' ? 'boolean' : 'string' } as const,
    ]),
  );
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const flags: Record<string, true | string | string[]> = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value } = token;
    if (!Object.hasOwn(kinds, name)) {
      throw new InputError(
        unknown(
          'flag',
          rawName,
          Object.keys(kinds).map((known) => `--${known}`),
        ),
      );
    }
    if (kinds[name] === 'switch') {
      if (value !== undefined) throw new InputError(`${rawName} takes no value`);
      flags[name] = true;
    } else {
      if (!value || value.startsWith('--')) throw new InputError(`${rawName} needs a value`);
      flags[name] = kinds[name] === 'list' ? [...((flags[name] ?? []) as string[]), value] : value;
    }
  }
  return { flags: flags as Flags<Kinds>, operands: positionals };
}
