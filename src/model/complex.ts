/** The key `complex`: a complex field is two real ones, and so is each statement about it. */
import { cancels, partsOf } from '../language/complex.js';
import {
  add,
  type Expr,
  field,
  fieldsOf,
  negate,
  replace,
  subtract,
  ZERO,
} from '../language/expression.js';
import { throughIntegrals } from '../language/integrals.js';
import { partName, PARTS, splitPartName } from '../language/parts.js';
import type { Scope } from '../language/resolve.js';
import { unknown } from '../language/suggest.js';
import { normalName } from '../language/tokens.js';
import type { Entry } from './entry.js';
import type { Model } from './model.js';
import type { Statement } from './scope.js';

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

/** Where the count of the real equations is off, says which side has the part that the other lacks. */
export function checkParts(equations: readonly Statement[], scope: Scope): void {
  const entries = [...new Set(equations.map(({ entry }) => entry))];
  const [fields, { complex }] = [realFields(scope), scope];
  if (!complex || equations.length === fields.length || entries.length !== scope.fields.length)
    return;
  const isSplit = (entry: Entry): boolean =>
    equations.filter((own) => own.entry === entry).length > 1;
  if (equations.length < fields.length)
    entries
      .find((entry) => !isSplit(entry))!
      .fail(`this equation is real, but each of ${complex.join(', ')} needs a complex one`);
  const real = scope.fields.filter((name) => !complex.includes(name));
  const isOfReal = ({ residual, entry }: Statement): boolean =>
    isSplit(entry) && fieldsOf(residual).some(({ name, time }) => time > 0 && real.includes(name));
  (equations.find(isOfReal)?.entry ?? entries.findLast(isSplit)!).fail(
    `this equation has an imaginary part, but ${real.join(', ')} ${real.length > 1 ? 'are' : 'is'} real: add the field under "complex", or use re(...) or abs(...)`,
  );
}

/** A mode times i must be a mode too, which it is not under conj or with a real field. */
export function checkAnalytic(
  { equations, conditions, outline }: Pick<Model, 'equations' | 'conditions' | 'outline'>,
  scope: Scope,
  key: Entry,
): void {
  const real = scope.fields.find((name) => !scope.complex!.includes(name));
  if (real) key.fail(`in an eigenvalue problem all fields are complex or none, so add ${real}`);
  const timesI = (root: Expr): Expr =>
    replace(throughIntegrals(root), (node) => {
      if (node.kind !== 'field') return undefined;
      const { part, name } = splitPartName(node.name)!;
      const other = field(partName(part === 're' ? 'im' : 're', name), node.space, node.time);
      return part === 're' ? negate(other) : other;
    });
  const statements = [
    ...equations,
    ...(outline?.conditions ?? conditions.filter(({ isPole }) => !isPole)),
  ];
  for (const { residual, entry } of statements) {
    const turned = timesI(residual);
    const isTurned = (other: Statement): boolean =>
      other.entry === entry &&
      [add, subtract].some((join) => cancels(join(turned, throughIntegrals(other.residual))));
    if (!statements.some(isTurned))
      entry.fail(
        'an eigenvalue problem must be linear in its complex fields, with no conj, re, im or abs of them',
      );
  }
}
