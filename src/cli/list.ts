import { InputError } from '../errors.js';
import { fromYaml } from '../problem/document.js';
import { readFlags } from './flags.js';
import { GALLERY } from './gallery.js';

export function list(args: string[]): string {
  const { flags, operands } = readFlags(args, { json: 'switch' });
  if (operands.length > 0) throw new InputError('list takes no operand');
  const entries = [...GALLERY].map(([id, text]) => ({
    id,
    title: fromYaml(text).get('title')?.text(),
  }));
  if (flags.json) return JSON.stringify(entries);
  const width = Math.max(...entries.map(({ id }) => id.length));
  return entries.map(({ id, title }) => `${id.padEnd(width)}  ${title}`).join('\n');
}
