/** Changes one value in a problem's text, and leaves every other character as the user wrote it. */
import { isMap, isScalar, type Pair, type ParsedNode, parseDocument, type YAMLMap } from 'yaml';
import { InputError } from '../../src/errors.js';
import { normalName } from '../../src/language/tokens.js';
import type { Entry } from '../../src/model/entry.js';
import { openSource } from '../../src/model/source.js';

type Member = Pair<ParsedNode, ParsedNode | null>;

function memberOf(map: YAMLMap.Parsed, name: string): Member | undefined {
  const keyOf = ({ key }: Member): string => (isScalar(key) ? normalName(String(key.value)) : '');
  return (
    map.items.find((item) => keyOf(item) === name) ??
    map.items.find((item) => keyOf(item).toLowerCase() === name)
  );
}

const nested = (path: readonly string[], value: string): string =>
  path.reduceRight((inner, key) => `{ ${key}: ${inner} }`, value);

/** Where a member's text ends, without the line break that closes a block. */
const endOf = (text: string, { key, value }: Member): number =>
  text.slice(0, (value ?? key).range[1]).trimEnd().length;

function patchMap(
  text: string,
  map: YAMLMap.Parsed,
  [name, ...rest]: string[],
  value: string,
): string {
  const splice = (from: number, to: number, insert: string): string =>
    text.slice(0, from) + insert + text.slice(to);
  const member = memberOf(map, name);
  if (member && rest.length > 0 && isMap(member.value))
    return patchMap(text, member.value, rest, value);
  // A parameter may be a bare number, which is then its `value`.
  const inner = member && rest[0] === 'value' ? value : nested(rest, value);
  if (member) return splice(member.key.range[1], endOf(text, member), `: ${inner}`);
  const last = map.items.at(-1);
  if (!last) return splice(map.range[0], map.range[1], nested([name], inner));
  const end = endOf(text, last);
  if (map.flow) return splice(end, end, `, ${name}: ${inner}`);
  const start = map.items[0].key.range[0];
  const indent = ' '.repeat(start - text.slice(0, start).lastIndexOf('\n') - 1);
  const lineEnd = `${text}\n`.indexOf('\n', end);
  return splice(lineEnd, lineEnd, `\n${indent}${name}: ${inner}`);
}

function flowText({ content }: Entry): string {
  if (content.kind === 'empty') return '';
  if (content.kind === 'text')
    return /^[-\w.][\w.*/^()+-]*$/.test(content.text) ? content.text : JSON.stringify(content.text);
  if (content.kind === 'list') return `[${content.items.map(flowText).join(', ')}]`;
  const members = content.members.map(({ key, value }) => `${flowText(key)}: ${flowText(value)}`);
  return `{ ${members.join(', ')} }`;
}

const isPlain = (node: unknown): boolean =>
  isMap(node) && node.items.every(({ value }) => value && (!isMap(value) || isPlain(value)));

/** A shorthand, such as `time: 2` or `c = 1`, has no key to change, so it is written out first. */
function writtenOut(text: string, map: YAMLMap.Parsed, name: string): string {
  const member = memberOf(map, name);
  if (!member || isPlain(member.value)) return text;
  try {
    const entry = openSource(text).root.get(name);
    return entry?.kind === 'mapping' ? patchMap(text, map, [name], flowText(entry)) : text;
  } catch (error) {
    if (error instanceof InputError) return text;
    throw error;
  }
}

function withMap(text: string, change: (map: YAMLMap.Parsed) => string): string {
  const { contents, errors } = parseDocument(text, { schema: 'failsafe' });
  return errors.length === 0 && isMap(contents) ? change(contents) : text;
}

/** `value` is YAML. Text that is not a valid mapping comes back as it is. */
export function patch(text: string, path: string[], value: string): string {
  const plain = withMap(text, (map) => writtenOut(text, map, path[0]));
  return withMap(plain, (map) => patchMap(plain, map, path, value));
}
