/** YAML text, or a plain object, to entries. */
import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
} from 'yaml';
import { InputError, type Place } from '../errors.js';
import { type Content, Entry } from './entry.js';

const MAX_CHARACTERS = 1_000_000;
const MAX_ENTRIES = 50_000;
const MAX_NESTING = 32;

const below = (path: string, key: string): string => (path ? `${path}.${key}` : key);

/** Guards one conversion against alias bombs and cycles. */
function growthGuard(): (depth: number, place: () => Place) => void {
  let entries = 0;
  return (depth, place) => {
    if (depth > MAX_NESTING) {
      throw new InputError(`the problem is nested more than ${MAX_NESTING} deep`, place());
    }
    if (++entries > MAX_ENTRIES) {
      throw new InputError(`the problem has more than ${MAX_ENTRIES} values`, place());
    }
  };
}

/** `label` names the value in messages, as a flag does. */
export function fromObject(root: unknown, label = ''): Entry {
  const guard = growthGuard();
  const convert = (value: unknown, path: string, depth: number): Entry => {
    const place = (offset?: number): Place =>
      offset === undefined ? { path } : { path, column: offset + 1 };
    guard(depth, place);
    let content: Content;
    if (value === null || value === undefined) {
      content = { kind: 'empty' };
    } else if (Array.isArray(value) || value instanceof Float64Array) {
      const items = Array.from(value, (item, k) => convert(item, `${path}[${k}]`, depth + 1));
      content = { kind: 'list', items };
    } else if (typeof value === 'object') {
      const members = Object.entries(value)
        .filter(([, member]) => member !== undefined)
        .map(([key, member]) => ({
          key: convert(key, below(path, key), depth + 1),
          value: convert(member, below(path, key), depth + 1),
        }));
      content = { kind: 'mapping', members };
    } else {
      content = { kind: 'text', text: String(value) };
    }
    return new Entry(content, path, place);
  };
  return convert(root, label, 0);
}

/** Where character `offset` of a scalar's value stands, past quotes, escapes and folded lines. */
function sourceOffset(source: string, start: number, value: string, offset: number): number {
  let position = /[|>]/.test(source[start]) ? source.indexOf('\n', start) : start;
  for (let k = 0; k <= Math.min(offset, value.length - 1); k++) {
    if (/\s/.test(value[k])) continue;
    const found = source.indexOf(value[k], position);
    if (found < 0) return start;
    if (k === offset) return found;
    position = found + 1;
  }
  return position;
}

const isOpen = (text: string): boolean => text.split('(').length > text.split(')').length;

/** In `[u = max(0, x)]` YAML splits at the comma; this puts such items together again. */
function rejoin(items: Entry[], placeIn: (first: Entry, text: string) => Entry): Entry[] {
  const joined: Entry[] = [];
  for (const item of items) {
    const last = joined.at(-1);
    if (last?.kind === 'text' && item.kind === 'text' && isOpen(last.text())) {
      joined[joined.length - 1] = placeIn(last, `${last.text()}, ${item.text()}`);
    } else {
      joined.push(item);
    }
  }
  return joined;
}

export function fromYaml(text: string, file?: string): Entry {
  if (text.length > MAX_CHARACTERS) {
    throw new InputError(`the problem is longer than ${MAX_CHARACTERS} characters`, { file });
  }
  const source = text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const lineCounter = new LineCounter();
  const placeAt = (offset: number, path?: string): Place => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line: Math.max(line, 1), column: Math.max(col, 1), path };
  };
  // The failsafe schema keeps scalars as written, so that 010 and "no" are not reinterpreted.
  const options = { lineCounter, schema: 'failsafe', prettyErrors: false } as const;
  const document: Document = parseDocument(source, options);
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) throw new InputError(`not valid YAML: ${fault.message}`, placeAt(fault.pos[0]));

  const starts = new Map<Entry, number>();
  const scalar = (value: string, start: number, path: string): Entry => {
    const place = (offset?: number): Place =>
      placeAt(offset === undefined ? start : sourceOffset(source, start, value, offset), path);
    const entry = new Entry(value ? { kind: 'text', text: value } : { kind: 'empty' }, path, place);
    starts.set(entry, start);
    return entry;
  };
  const guard = growthGuard();
  const convert = (node: unknown, path: string, depth: number, near: number): Entry => {
    const start = (node as Node | null)?.range?.[0] ?? near;
    const place = (): Place => placeAt(start, path);
    guard(depth, place);
    if (isAlias(node)) {
      const target = node.resolve(document);
      if (!target) throw new InputError(`no anchor is named ${node.source}`, place());
      return convert(target, path, depth + 1, start);
    }
    if (isSeq(node)) {
      const all = node.items.map((item, k) => convert(item, `${path}[${k}]`, depth + 1, start));
      const whole = (first: Entry, value: string): Entry =>
        scalar(value, starts.get(first)!, first.path);
      return new Entry({ kind: 'list', items: node.flow ? rejoin(all, whole) : all }, path, place);
    }
    if (isMap(node)) {
      const members = node.items.map((pair) => {
        const key = convert(pair.key, 'a key', depth + 1, start);
        const value = convert(pair.value, below(path, key.text()), depth + 1, starts.get(key)!);
        return { key, value };
      });
      return new Entry({ kind: 'mapping', members }, path, place);
    }
    return scalar(isScalar(node) ? String(node.value ?? '') : '', start, path);
  };
  return convert(document.contents, '', 0, 0);
}
