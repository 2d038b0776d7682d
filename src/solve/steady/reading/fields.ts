/** Which undeclared names are the fields of a steady problem. */
import { splitDerivative } from '../../../language/resolve.js';
import { CALLABLE, namesIn, parseExpression, type Syntax } from '../../../language/syntax.js';
import { normalName } from '../../../language/tokens.js';
import { readName } from '../../../model/constants.js';
import type { Entry } from '../../../model/entry.js';
import { isExact } from '../../../model/formulas.js';
import { readEquationSyntax } from '../../../model/scope.js';
import { MAX_FIELDS } from '../collocation/layout.js';

type Keys = Partial<Record<'fields' | 'define' | 'boundary' | 'exact', Entry>>;

const sides = (entry: Entry): Syntax[] => Object.values(readEquationSyntax(entry));

/** The names that stand alone under dx, dy, dz or lap. */
function differentiated(syntax: Syntax): string[] {
  if (syntax.kind === 'negate') return differentiated(syntax.operand);
  if (syntax.kind === 'binary') return [syntax.left, syntax.right].flatMap(differentiated);
  if (syntax.kind !== 'call') return [];
  const [operand] = syntax.operands;
  const direct = /^(d[xyz]|lap)$/.test(syntax.name) && operand?.kind === 'name';
  return direct ? [operand.name] : syntax.operands.flatMap(differentiated);
}

function inferFields(
  keys: Keys,
  equations: readonly Entry[],
  declared: readonly string[],
): string[] {
  const definitions = new Map(
    keys.define?.members().map(({ key, value }) => {
      return [
        normalName(key.text()),
        value.blame(() => parseExpression(value.text('an expression'))),
      ];
    }),
  );
  const known = new Set([...declared, ...definitions.keys(), ...CALLABLE, 'pi', 'exact', 't']);
  /** The trees, and those of the definitions that they use. */
  const expanded = (trees: readonly Syntax[]): Syntax[] => {
    const all = new Set(trees);
    for (const tree of all)
      for (const name of namesIn(tree)) all.add(definitions.get(name) ?? tree);
    return [...all];
  };
  const undeclared = (names: readonly string[]): string[] => {
    const bases = names
      .filter((name) => !known.has(name))
      .map((name) => splitDerivative(name)?.base ?? name);
    return [...new Set(bases)].filter((name) => !known.has(name));
  };

  const trees = expanded(equations.flatMap(sides));
  const written = trees.flatMap(namesIn);
  const derived = undeclared([
    ...written.filter(splitDerivative),
    ...trees.flatMap(differentiated),
  ]);
  const conditions = (keys.boundary?.members() ?? []).flatMap(({ value }) => value.list());
  const constrained = undeclared(
    expanded(
      conditions.flatMap((entry) =>
        isExact(entry)
          ? (keys.exact?.list() ?? [])
              .filter((item) => !isExact(item))
              .map((item) => sides(item)[0])
          : sides(entry),
      ),
    ).flatMap(namesIn),
  );
  const used = undeclared(written);
  const named = used.filter((name) => constrained.includes(name));
  if (named.length === equations.length) return named;
  if (used.length === equations.length) return used;
  // Too many means that a constant was not declared, and too few that a condition is missing.
  // Either way the names with derivatives make for the clearer message, or for none.
  const likely = named.length > equations.length ? derived : [...named, ...derived];
  const fields = used.filter((name) => likely.includes(name));
  if (fields.length === 0) return used.slice(0, equations.length);
  return named.length > 0 && named.length < equations.length && fields.length > equations.length
    ? named
    : fields;
}

export function readFields(keys: Keys, equations: Entry, declared: readonly string[]): string[] {
  if (equations.list().length === 0) equations.fail('there is no equation');
  const fields = keys.fields ? [] : inferFields(keys, equations.list(), declared);
  for (const entry of keys.fields?.list() ?? []) {
    fields.push(readName(entry, (name) => fields.includes(name) || declared.includes(name)));
  }
  if (fields.length === 0) equations.fail('the equations have no undeclared name to solve for');
  if (fields.length > MAX_FIELDS) equations.fail(`there are more than ${MAX_FIELDS} fields`);
  return fields;
}
