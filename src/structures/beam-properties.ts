/** What varies along a beam: each property as one formula in x. */
import { brief } from '../errors.js';
import { isJump } from '../language/derivative.js';
import { evaluate } from '../language/evaluate.js';
import {
  add,
  apply,
  coordinate,
  type Expr,
  multiply,
  nodesOf,
  number,
  ONE,
  rewrite,
  subtract,
  ZERO,
} from '../language/expression.js';
import type { Scope } from '../language/resolve.js';
import { coincide, type Interval } from '../model/domain.js';
import type { Entry } from '../model/entry.js';
import { jumpPlaces } from '../model/joins.js';
import type { Structure } from './structure.js';

export const PROPERTIES = [
  'EI',
  'GA',
  'mass',
  'rotary-inertia',
  'foundation',
  'compression',
  'load',
] as const;
export type Property = (typeof PROPERTIES)[number];

export interface Segment extends Interval {
  readonly given: Partial<Record<Property, Entry>>;
}

const X = coordinate(0);
const SAMPLES = 97;

/** `inside` on the segment and `outside` elsewhere. */
function spliced(outside: Expr, inside: Expr, { from, to }: Interval, length: number): Expr {
  // The formula never sees an x beyond its segment, where it may have no value.
  const held = apply('min', apply('max', X, number(from)), number(to));
  const own = rewrite(inside, (node) => (node === X ? held : undefined));
  const begun = from === 0 ? ONE : apply('step', subtract(X, number(from)));
  const window = to === length ? begun : subtract(begun, apply('step', subtract(X, number(to))));
  return add(multiply(window, own), multiply(subtract(ONE, window), outside));
}

const isEssential = (name: Property): boolean => name === 'EI' || name === 'GA' || name === 'mass';

function readFormula(structure: Structure, scope: Scope, name: Property, part: Segment): Expr {
  const entry = part.given[name]!;
  const formula = structure.formula(entry, scope);
  const parameters = structure.constants.values;
  const isSigned = name === 'load' || name === 'compression';
  const least = isSigned ? -Infinity : name === 'EI' || name === 'GA' ? Number.MIN_VALUE : 0;
  for (let k = 0.5; k < SAMPLES; k++) {
    const x = part.from + ((part.to - part.from) * k) / SAMPLES;
    const value = evaluate(formula, { parameters, at: [x] });
    if (Number.isFinite(value) && value >= least) continue;
    entry.fail(`${entry.path} is ${brief(value)} at x = ${brief(x)}, which no beam can have`);
  }
  // Forces balance across a step only where elements meet, so its place must be known.
  if (
    name !== 'load' &&
    jumpPlaces(nodesOf([formula]).filter(isJump), parameters).some(Number.isNaN)
  ) {
    entry.fail('write a step as step(x - a), or give the parts under "segments"');
  }
  return formula;
}

function requireCover(name: Property, parts: readonly Segment[], whole: Interval): void {
  const covered = parts
    .toSorted((a, b) => a.from - b.from)
    .reduce((x, { from, to }) => (from <= x || coincide(from, x, whole) ? Math.max(x, to) : x), 0);
  if (coincide(covered, whole.to, whole)) return;
  parts[0].given[name]!.fail(
    `${name} has no value just beyond x = ${brief(covered)}; give one for the whole beam`,
  );
}

export interface Profile {
  readonly properties: Readonly<Record<Property, Expr>>;
  /** Where a property has a step or a kink. */
  readonly changes: readonly number[];
  readonly typicalStiffness: number;
}

/** `parts` are the whole beam, then its segments. These replace its values, but loads add up. */
export function readProfile(
  structure: Structure,
  scope: Scope,
  parts: readonly Segment[],
  buckles: boolean,
): Profile {
  const [whole] = parts;
  const parameters = structure.constants.values;
  const changes = parts.flatMap(({ from, to }) => [from, to]);
  const read = (name: Property): Expr => {
    const stated = parts.filter(({ given }) => given[name]);
    if (stated.length === 0)
      return isEssential(name) || (name === 'compression' && buckles) ? ONE : ZERO;
    if (isEssential(name)) requireCover(name, stated, whole);
    return stated.reduce((formula, part) => {
      const own = readFormula(structure, scope, name, part);
      changes.push(...jumpPlaces([own], parameters).filter((x) => x > part.from && x < part.to));
      if (part === whole) return own;
      return part.given[name]!.blame(() =>
        name === 'load'
          ? add(formula, spliced(ZERO, own, part, whole.to))
          : spliced(formula, own, part, whole.to),
      );
    }, ZERO);
  };
  const properties = Object.fromEntries(
    PROPERTIES.map((name) => [name, read(name)]),
  ) as Profile['properties'];
  const at = [(whole.to * (Math.floor(SAMPLES / 4) + 0.5)) / SAMPLES];
  return { properties, changes, typicalStiffness: evaluate(properties.EI, { parameters, at }) };
}
