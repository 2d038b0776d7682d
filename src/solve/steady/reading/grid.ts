/** The grid of a steady problem, which is read again for each resolution and may have a t axis. */
import { InputError } from '../../../errors.js';
import type { Constants } from '../../../model/constants.js';
import { fromObject } from '../../../model/document.js';
import { Entry } from '../../../model/entry.js';
import { type Axis, type GridEntries, readAxes } from '../../../model/grid.js';
import type { CollocationProblem } from '../collocation/problem.js';

const NAMES = ['x', 'y', 'z', 't'] as const;
/** Where refinement starts, by the number of axes. */
const FIRST_POINTS = [
  { banded: 65, dense: 21 },
  { banded: 17, dense: 13 },
  { banded: 11, dense: 9 },
];

export function readDomainNames(domain: Entry): string[] {
  const given = domain.keys(NAMES);
  const names = NAMES.filter((name) => given[name]);
  if (names.length === 0) domain.fail('the domain needs an axis, as in x: [0, 1]');
  if (given.t && given.z) given.z.fail('beside t, the axes in space are x and y');
  return names;
}

const textLike = (entry: Entry, text: string): Entry =>
  new Entry({ kind: 'text', text }, entry.path, entry.place);

/** The entry with the axis t, as a key or as an item, under another name. */
function renamed(entry: Entry | undefined, alias: string | undefined): Entry | undefined {
  if (!entry || !alias) return entry;
  const rename = (item: Entry): Entry =>
    item.kind === 'text' && item.text().trim().toLowerCase() === 't' ? textLike(item, alias) : item;
  const { content, path, place } = entry;
  if (content.kind === 'list')
    return new Entry({ ...content, items: content.items.map(rename) }, path, place);
  if (content.kind !== 'mapping') return rename(entry);
  const members = content.members.map(({ key, value }) => ({ key: rename(key), value }));
  return new Entry({ kind: 'mapping', members }, path, place);
}

/** Names fourier for the periodic axes that have no basis of their own. */
function withPeriodicDefault({ basis, periodic }: GridEntries): Entry | undefined {
  if (!periodic || (basis && (basis.kind !== 'mapping' || basis.get('name')))) return basis;
  const added = periodic
    .list()
    .filter((axis, k, all) => all.findIndex((other) => other.text() === axis.text()) === k)
    .filter((axis) => !basis?.get(axis.text().toLowerCase()))
    .map((key) => ({ key, value: textLike(key, 'fourier') }));
  const members = [...(basis?.members() ?? []), ...added];
  return new Entry({ kind: 'mapping', members }, 'grid.basis', (basis ?? periodic).place);
}

export interface GridOptions {
  /** Where refinement starts, if not at the usual count. */
  readonly firstPoints?: number;
  /** Projected loads are ten to a hundred times more accurate on Tomasiello's nodes. */
  readonly projectsLoads?: boolean;
}

export class Grid {
  readonly names: readonly string[];
  /** The axes as given, or the first ones to try. */
  readonly axes: readonly Axis[];
  readonly fixed: boolean;
  private readonly entries: GridEntries;
  /** The shared reader knows x, y and z, so t goes by the first of them that is left. */
  private readonly alias?: string;

  constructor(
    given: GridEntries,
    private readonly constants: Constants,
    private readonly options: GridOptions = {},
  ) {
    this.names = readDomainNames(given.domain);
    if (this.names.includes('t'))
      this.alias = this.names.includes('y') ? 'z' : this.names.includes('x') ? 'y' : 'x';
    for (const axis of given.periodic?.list() ?? []) axis.choice('axis', this.names);
    const [domain, periodic, points, basis, nodes] = (
      ['domain', 'periodic', 'points', 'basis', 'nodes'] as const
    ).map((key) => renamed(given[key], this.alias));
    const crowded =
      options.projectsLoads && !basis && !periodic
        ? fromObject('gegenbauer', 'grid.nodes')
        : undefined;
    const entries = { domain: domain!, periodic, points, basis, nodes: nodes ?? crowded };
    this.entries = { ...entries, basis: withPeriodicDefault(entries) };
    const usual = FIRST_POINTS[this.names.length - 1];
    const first = { ...usual, dense: options.firstPoints ?? usual.dense };
    this.axes = this.read(this.entries, first);
    // An axis is the user's choice, by count or by a list of nodes, if other defaults leave it be.
    const others = this.read(this.entries, { banded: first.banded + 12, dense: first.dense + 12 });
    this.fixed = others.some((axis, k) => axis.nodes.length === this.points[k]);
  }

  get points(): number[] {
    return this.axes.map(({ nodes }) => nodes.length);
  }

  get domain(): { name: string; from: number; to: number }[] {
    return this.axes.map(({ from, to }, k) => ({ name: this.names[k], from, to }));
  }

  private read(entries: GridEntries, points = FIRST_POINTS[0]): Axis[] {
    try {
      return readAxes(entries, this.constants, { basis: 'polynomial', points });
    } catch (error) {
      if (!(error instanceof InputError) || !this.alias) throw error;
      throw new InputError(error.reason.replace(`along ${this.alias}`, 'along t'), error.place);
    }
  }

  axesWith(points: readonly number[]): readonly Axis[] {
    if (`${points}` === `${this.points}`) return this.axes;
    const entries = { ...this.entries, points: fromObject(points, 'grid.points') };
    const usual = { ...entries, nodes: undefined };
    // A second grid should be the better one, and for a polynomial that means Chebyshev's nodes.
    const isPolynomial = this.axes.every(({ basis }) => basis.name === 'polynomial');
    if (this.fixed && isPolynomial && !this.options.projectsLoads) return this.read(usual);
    try {
      return this.read(entries);
    } catch (error) {
      // A list of nodes serves only its own count.
      if (error instanceof InputError) return this.read(usual);
      throw error;
    }
  }

  /** The key `replace`. On another grid, nodes keep their count from the nearer end. */
  replaced(entry: Entry | undefined, points: readonly number[]): CollocationProblem['replaced'] {
    const byAxis = entry?.kind === 'mapping' ? entry.keys(this.names) : undefined;
    return this.names.map((name, axis) => {
      const list = byAxis ? byAxis[name] : entry;
      if (!list) return undefined;
      const count = this.points[axis];
      const nodes = list.list().map((item) => {
        const given = this.constants.whole(item);
        if (given === 0 || Math.abs(given) > count) {
          item.fail(`nodes along ${name} count from 1 to ${count}, or from -1 at the end`);
        }
        const index = given > 0 ? given - 1 : count + given;
        return 2 * index < count ? index : index + points[axis] - count;
      });
      const fits = nodes.every((index) => index >= 0 && index < points[axis]);
      if (!fits || new Set(nodes).size < nodes.length) list.fail('a node is named twice');
      return { nodes, entry: list };
    });
  }
}
