/** The keys `domain`, `periodic` and `grid`. */
import { InputError } from '../errors.js';
import { nearest } from '../language/suggest.js';
import { BASES, type BasisName } from '../weights/bases.js';
import type { Basis, Configurable, Options } from '../weights/basis.js';
import { MAX_DENSE_POINTS, pointsObjection } from '../weights/limits.js';
import { type Line, listedLine, makeLine, NODE_SET_NAMES, NODE_SETS } from '../weights/nodes.js';
import type { Constants } from './constants.js';
import type { Entry } from './entry.js';
import type { AxisName } from './spec.js';

export interface Axis extends Line {
  readonly name: AxisName;
  readonly basis: Basis;
}

export interface GridEntries {
  readonly domain: Entry;
  readonly periodic?: Entry;
  readonly points?: Entry;
  readonly basis?: Entry;
  readonly nodes?: Entry;
}

export interface GridDefaults {
  readonly basis: BasisName;
  /** Points per axis for a basis with banded weights, and for one with dense weights. */
  readonly points: { readonly banded: number; readonly dense: number };
}

const AXIS_NAMES = ['x', 'y', 'z'] as const;
export { MAX_DENSE_POINTS };

export function readAxisNames(domain: Entry): AxisName[] {
  const given = domain.keys(AXIS_NAMES);
  const names = AXIS_NAMES.filter((name) => given[name]);
  if (names.length === 0) domain.fail('the domain needs an axis, as in x: [0, 1]');
  return names;
}

/** One value for all axes, a list with one for each, or a mapping by axis name. */
function perAxis(entry: Entry | undefined, names: readonly AxisName[]): (Entry | undefined)[] {
  if (entry?.kind === 'mapping' && !entry.get('name')) {
    const byName = entry.keys(names);
    return names.map((name) => byName[name]);
  }
  if (entry?.kind !== 'list') return names.map(() => entry);
  const items = entry.list();
  if (items.length !== names.length && items.length !== 1) {
    entry.fail(`${entry.path} has ${items.length} values, but the domain has ${names.length} axes`);
  }
  return names.map((_, axis) => items[axis] ?? items[0]);
}

/** Runs `work`, and places here any fault that the weights find without knowing where. */
function placed<Result>(entry: Entry, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) entry.fail(error.reason);
    throw error;
  }
}

/** A name, or `{name, …options}`. */
function readNamed<Name extends string>(
  entry: Entry | undefined,
  kind: string,
  families: Readonly<Record<Name, Configurable>>,
  fallback: Name,
  constants: Constants,
): [Name, Options] {
  const named = entry?.kind === 'mapping' ? (entry.get('name') ?? entry) : entry;
  const name = named?.choice(kind, Object.keys(families) as Name[]) ?? fallback;
  const { options: defaults, choices } = families[name];
  const options = { ...defaults };
  if (entry?.kind === 'mapping') {
    const given = entry.keys(['name', ...Object.keys(options)]);
    for (const key of Object.keys(options)) {
      const [value, words] = [given[key], choices?.[key]];
      if (value) options[key] = words ? value.choice(key, words) : constants.number(value);
    }
  }
  return [name, options];
}

function readBasis(entry: Entry | undefined, fallback: BasisName, constants: Constants): Basis {
  const [name, options] = readNamed(entry, 'basis', BASES, fallback, constants);
  return entry ? placed(entry, () => BASES[name].create(options)) : BASES[name].create(options);
}

/** Whether this lists the nodes themselves. A list by axis holds names, mappings or lists. */
function listsNodes(entry: Entry | undefined): boolean {
  const isNumber = (item: Entry): boolean =>
    item.kind === 'text' && !nearest(item.text().trim(), NODE_SET_NAMES);
  return entry?.kind === 'list' && entry.list().every(isNumber);
}

function readInterval(entry: Entry, constants: Constants): [number, number] {
  if (entry.list().length !== 2) entry.fail(`${entry.path} should be [from, to]`);
  const [from, to] = entry.list().map((end) => constants.number(end));
  if (!(from < to)) entry.fail(`${entry.path} must run from a smaller number to a larger one`);
  return [from, to];
}

/** What the problem says of one axis. */
interface AxisEntries {
  readonly name: AxisName;
  readonly interval: Entry;
  readonly periodic: boolean;
  readonly count?: Entry;
  readonly nodes?: Entry;
}

function readListedLine(axis: AxisEntries, list: Entry, basis: Basis, constants: Constants): Line {
  const { name, interval, periodic, count } = axis;
  const [from, to] = readInterval(interval, constants);
  if (periodic) list.fail('a periodic axis needs uniform nodes');
  const nodes = list.list().map((item) => constants.number(item));
  const points = count ? constants.whole(count) : nodes.length;
  if (points !== nodes.length) {
    count?.fail(
      `${points} points are asked for along ${name}, but ${list.path} lists ${nodes.length}`,
    );
  }
  const objection = pointsObjection(basis, false, points, ` along ${name}`);
  if (objection) list.fail(objection);
  return placed(list, () => listedLine(from, to, nodes));
}

function readLine(
  axis: AxisEntries,
  basis: Basis,
  constants: Constants,
  defaults: GridDefaults,
): Line {
  const { name, interval, periodic, count, nodes } = axis;
  if (nodes?.kind === 'list') return readListedLine(axis, nodes, basis, constants);
  const [from, to] = readInterval(interval, constants);
  const usual = periodic ? 'uniform' : basis.defaultNodes;
  const [set, options] = readNamed(nodes, 'node set', NODE_SETS, usual, constants);
  if (periodic && set !== 'uniform') nodes?.fail('a periodic axis needs uniform nodes');

  const banded = basis.banded && set === 'uniform';
  const usualPoints = Math.max(basis.minimumPoints, defaults.points[banded ? 'banded' : 'dense']);
  const points = count ? constants.whole(count) : usualPoints | (basis.oddPoints ? 1 : 0);
  const objection = pointsObjection(basis, banded, points, ` along ${name}`);
  if (objection) (count ?? interval).fail(objection);
  if (!((to - from) / points > 1e-13 * Math.max(Math.abs(from), Math.abs(to)))) {
    interval.fail(`${interval.path} is too short to tell ${points} points apart`);
  }
  return placed(nodes ?? interval, () => makeLine(from, to, points, set, periodic, options));
}

export function readAxes(
  entries: GridEntries,
  constants: Constants,
  defaults: GridDefaults,
): Axis[] {
  const names = readAxisNames(entries.domain);
  const periodicNames = entries.periodic?.list().map((item) => item.choice('axis', names)) ?? [];
  const [counts, bases] = [entries.points, entries.basis].map((entry) => perAxis(entry, names));
  const nodeSets = listsNodes(entries.nodes)
    ? names.map(() => entries.nodes)
    : perAxis(entries.nodes, names);
  return names.map((name, k) => {
    const interval = entries.domain.get(name)!;
    const periodic = periodicNames.includes(name);
    const basis = readBasis(bases[k], defaults.basis, constants);
    const axis = { name, interval, periodic, count: counts[k], nodes: nodeSets[k] };
    const line = readLine(axis, basis, constants, defaults);
    const objection = basis.objection(line);
    if (objection)
      (bases[k] ?? interval).fail(`along ${name}, the basis ${basis.name} ${objection}`);
    return { ...line, name, basis };
  });
}
