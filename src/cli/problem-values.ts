import type { Entry } from '../model/entry.js';

/** Keys that say nothing of what is solved, and so may be edited between a checkpoint and its resumption. */
const FREE_KEYS = ['title', 'description', 'source', 'time.end'];

/** Each value of a problem by its path, without layout or comments. */
export function valuesIn(entry: Entry, path = ''): [string, string][] {
  const { content } = entry;
  if (FREE_KEYS.includes(path.toLowerCase())) return [];
  if (content.kind === 'text') return [[path, content.text.replace(/\s+/g, ' ')]];
  if (content.kind === 'list')
    return content.items.flatMap((item, k) => valuesIn(item, `${path}[${k}]`));
  return entry
    .members()
    .flatMap(({ key, value }) => valuesIn(value, `${path && `${path}.`}${key.text()}`));
}
