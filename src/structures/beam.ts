/** Reads the key `beam`. */
import { brief } from '../errors.js';
import { evaluate } from '../language/evaluate.js';
import {
  add,
  apply,
  coordinate,
  type Expr,
  multiply,
  number,
  ONE,
  rewrite,
  subtract,
  ZERO,
} from '../language/expression.js';
import type { Scope } from '../language/resolve.js';
import type { Entry } from '../problem/entry.js';
import { coincide, type Interval } from '../steady/reading/joins.js';
import {
  type Fixity,
  FREE,
  readSupport,
  readSupports,
  records,
  type Structure,
} from './structure.js';

const PROPERTIES = [
  'EI',
  'GA',
  'mass',
  'rotary-inertia',
  'foundation',
  'compression',
  'load',
] as const;
export type Property = (typeof PROPERTIES)[number];

export const BEAM_KEYS = [
  ...['theory', 'length', 'ends', 'gradient-length', 'segments', 'stations', 'modes', 'buckling'],
  ...PROPERTIES,
] as const;
export type BeamKeys = Partial<Record<(typeof BEAM_KEYS)[number], Entry>>;

const THEORIES = ['euler-bernoulli', 'timoshenko', 'strain-gradient'] as const;
export type Theory = (typeof THEORIES)[number];

const LOADS = ['force', 'moment'] as const;
const ATTACHMENTS = ['spring', 'rotational-spring', 'mass', 'rotary-inertia'] as const;

/** All that stands at one place. */
export interface Station {
  readonly at: number;
  fixity: Fixity;
  hinge: boolean;
  readonly amounts: Record<(typeof LOADS | typeof ATTACHMENTS)[number], number>;
}

export const plainStation = (at: number, fixity = FREE): Station => ({
  at,
  fixity,
  hinge: false,
  amounts: { force: 0, moment: 0, spring: 0, 'rotational-spring': 0, mass: 0, 'rotary-inertia': 0 },
});

export function readStations(structure: Structure, keys: BeamKeys, length: number): Station[] {
  const ends = readSupports(keys.ends ?? structure.body.fail('the key "ends" is missing'), 2);
  const stations = ends.map((fixity, side) => plainStation(side * length, fixity));
  for (const entry of records(keys.stations)) {
    const given = entry.keys(['at', 'support', 'hinge', ...LOADS, ...ATTACHMENTS]);
    const at = structure.place(given.at ?? entry.fail('a station needs the key "at"'), length);
    let station = stations.find((other) => coincide(other.at, at, { from: 0, to: length }));
    if (!station) stations.push((station = plainStation(at)));
    const atEnd = stations.indexOf(station) < 2;
    if (atEnd) (given.support ?? given.hinge)?.fail('how an end is held belongs under "ends"');
    if (given.support) station.fixity = readSupport(given.support);
    station.hinge ||= given.hinge?.choice('value', ['true', 'false']) === 'true';
    const { amounts } = station;
    for (const key of LOADS) if (given[key]) amounts[key] += structure.constants.number(given[key]);
    for (const key of ATTACHMENTS) amounts[key] += structure.nonNegative(given[key]);
    const turns = amounts.moment || amounts['rotary-inertia'] || amounts['rotational-spring'];
    if (station.hinge && (station.fixity.slope || turns)) {
      entry.fail(
        'a hinge has two slopes, so it takes no moment, clamp, rotational spring or inertia',
      );
    }
  }
  return stations;
}

export interface Segment extends Interval {
  readonly given: Partial<Record<Property, Entry>>;
}

export function readSegments(structure: Structure, keys: BeamKeys, length: number): Segment[] {
  let reached = 0;
  return records(keys.segments).map((entry) => {
    const given = entry.keys(['from', 'to', ...PROPERTIES]);
    const from = given.from ? structure.place(given.from, length) : reached;
    const to = given.to ? structure.place(given.to, length) : length;
    if (!(from < to))
      entry.fail(`this segment runs from ${brief(from)} to ${brief(to)}, so it is empty`);
    reached = to;
    return { from, to, given };
  });
}

export function readTheory(keys: BeamKeys, segments: readonly Segment[]): Theory {
  const shear = keys.GA ?? segments.find(({ given }) => given.GA)?.given.GA;
  const gradient = keys['gradient-length'];
  const implied = shear ? 'timoshenko' : gradient ? 'strain-gradient' : 'euler-bernoulli';
  const theory = keys.theory?.choice('theory', THEORIES) ?? implied;
  for (const [owner, key, entry] of [
    ['timoshenko', 'GA', shear],
    ['strain-gradient', 'gradient-length', gradient],
  ] as const) {
    if (theory !== owner) entry?.fail(`"${key}" belongs to the theory ${owner}, not to ${theory}`);
    else if (!entry) keys.theory!.fail(`the theory ${owner} needs the key "${key}"`);
  }
  return theory;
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

/** A property as one formula in x. Segments replace the beam's own value, but loads add up. */
function readProperty(
  structure: Structure,
  scope: Scope,
  name: Property,
  parts: readonly Segment[],
  fallback: Expr,
): Expr {
  const length = parts[0].to;
  let formula = fallback;
  for (const part of parts) {
    const entry = part.given[name];
    if (!entry) continue;
    const own = structure.formula(entry, scope);
    for (let k = 0.5; k < SAMPLES; k++) {
      const x = part.from + ((part.to - part.from) * k) / SAMPLES;
      const value = evaluate(own, { parameters: structure.constants.values, at: [x] });
      const least = name === 'EI' || name === 'GA' ? Number.MIN_VALUE : 0;
      if (Number.isFinite(value) && (value >= least || name === 'load' || name === 'compression'))
        continue;
      entry.fail(`${entry.path} is ${brief(value)} at x = ${brief(x)}, which no beam can have`);
    }
    if (part === parts[0]) formula = own;
    else if (name === 'load') formula = add(formula, spliced(ZERO, own, part, length));
    else formula = spliced(formula, own, part, length);
  }
  return formula;
}

/** `parts` are the whole beam, then its segments. */
export function readProperties(
  structure: Structure,
  scope: Scope,
  parts: readonly Segment[],
  buckles: boolean,
): Record<Property, Expr> {
  const entries = PROPERTIES.map((name) => {
    const stated = parts.find(({ given }) => given[name])?.given[name];
    const essential = name === 'EI' || name === 'GA' || name === 'mass';
    const ranges = parts.filter(({ given }) => given[name]).sort((a, b) => a.from - b.from);
    const covered = ranges.reduce(
      (x, { from, to }) => (from <= x + 1e-12 * to ? Math.max(x, to) : x),
      0,
    );
    if (stated && essential && !coincide(covered, parts[0].to, parts[0])) {
      stated.fail(
        `${name} has no value just beyond x = ${brief(covered)}; give one for the whole beam`,
      );
    }
    const isUnit = !stated && (essential || (name === 'compression' && buckles));
    return [name, readProperty(structure, scope, name, parts, isUnit ? ONE : ZERO)];
  });
  return Object.fromEntries(entries);
}
