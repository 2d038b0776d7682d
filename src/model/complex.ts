/** The key `complex`: a complex field is two real ones, and so is each statement about it. */
import { partsOf } from '../language/complex.js';
import { type Expr, ZERO } from '../language/expression.js';
import { partName, PARTS } from '../language/parts.js';
import type { Scope } from '../language/resolve.js';
import { unknown } from '../language/suggest.js';
import { normalName } from '../language/tokens.js';
import type { Entry } from './entry.js';

/** With `complex: true`, all the fields are. */
export function readComplex(entry: Entry | undefined, fields: readonly string[]): string[] {
  const names = (entry?.list() ?? []).flatMap((item) => {
    const name = normalName(item.text('a field'));
    if (fields.includes(name)) return name;
    return /^true$/i.test(name) ? fields : item.fail(unknown('field', name, fields));
  });
  return [...new Set(names)];
}

export const realFields = ({ fields, complex }: Pick<Scope, 'fields' | 'complex'>): string[] =>
  fields.flatMap((name) =>
    complex?.includes(name) ? PARTS.map((part) => partName(part, name)) : name,
  );

/** The real equations that say that a residual is 0. */
export function realResiduals(residual: Expr): Expr[] {
  const [re, im] = partsOf(residual);
  return im === ZERO ? [re] : re === ZERO ? [im] : [re, im];
}
