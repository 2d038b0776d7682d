/** The keys `domain`, `periodic` and `grid`. */
import { BASES, BASIS_NAMES, type BasisName } from '../weights/bases.js';
import type { Basis, BasisFamily } from '../weights/basis.js';
import { type Line, makeLine, NODE_SET_NAMES } from '../weights/nodes.js';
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
const MAX_POINTS = 2 ** 25;
/** A dense weight matrix of this size takes 128 MiB in float64. */
export const MAX_DENSE_POINTS = 4097;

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

function readBasis(entry: Entry | undefined, fallback: BasisName, constants: Constants): Basis {
  const named = entry?.kind === 'mapping' ? (entry.get('name') ?? entry) : entry;
  const family: BasisFamily = BASES[named?.choice('basis', BASIS_NAMES) ?? fallback];
  const options = { ...family.options };
  if (entry?.kind === 'mapping') {
    const given = entry.keys(['name', ...Object.keys(options)]);
    for (const key of Object.keys(options))
      if (given[key]) options[key] = constants.number(given[key]);
  }
  return family.create(options);
}

function readInterval(entry: Entry, constants: Constants): [number, number] {
  if (entry.list().length !== 2) entry.fail(`${entry.path} should be [from, to]`);
  const [from, to] = entry.list().map((end) => constants.number(end));
  if (!(from < to)) entry.fail(`${entry.path} must run from a smaller number to a larger one`);
  return [from, to];
}

export function readAxes(
  entries: GridEntries,
  constants: Constants,
  defaults: GridDefaults,
): Axis[] {
  const names = readAxisNames(entries.domain);
  const periodicNames = entries.periodic?.list().map((item) => item.choice('axis', names)) ?? [];
  const [counts, bases, nodeSets] = [entries.points, entries.basis, entries.nodes].map((entry) =>
    perAxis(entry, names),
  );
  return names.map((name, k) => {
    const interval = entries.domain.get(name)!;
    const [from, to] = readInterval(interval, constants);
    const periodic = periodicNames.includes(name);
    const basis = readBasis(bases[k], defaults.basis, constants);
    const set = nodeSets[k]?.choice('node set', NODE_SET_NAMES) ?? basis.defaultNodes;
    if (periodic && set !== 'uniform') nodeSets[k]?.fail('a periodic axis needs uniform nodes');

    const banded = basis.banded && set === 'uniform';
    const count = counts[k];
    const points = count ? constants.whole(count) : defaults.points[banded ? 'banded' : 'dense'];
    const [least, most] = [basis.minimumPoints, banded ? MAX_POINTS : MAX_DENSE_POINTS];
    if (points < least) {
      count?.fail(
        `too few points: ${basis.name} needs at least ${least} along ${name}, not ${points}`,
      );
    }
    if (points > most) {
      count?.fail(
        `too many points: ${basis.name} takes at most ${most} along ${name}, not ${points}`,
      );
    }
    if (!((to - from) / points > 1e-13 * Math.max(Math.abs(from), Math.abs(to)))) {
      interval.fail(`${interval.path} is too short to tell ${points} points apart`);
    }

    const line = makeLine(from, to, points, set, periodic);
    const objection = basis.objection(line);
    if (objection)
      (bases[k] ?? interval).fail(`along ${name}, the basis ${basis.name} ${objection}`);
    return { ...line, name, basis };
  });
}
