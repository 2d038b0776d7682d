/** Changes one value in a problem's text, and leaves every other character as the user wrote it. */
import { isMap, isScalar, type Pair, type ParsedNode, parseDocument, type YAMLMap } from 'yaml';
import { normalName } from '../../src/language/tokens.js';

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

/** `value` is YAML. Text that is not a valid mapping comes back as it is. */
export function patch(text: string, path: string[], value: string): string {
  const { contents, errors } = parseDocument(text, { schema: 'failsafe' });
  return errors.length === 0 && isMap(contents) ? patchMap(text, contents, path, value) : text;
}
