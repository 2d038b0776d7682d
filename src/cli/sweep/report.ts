/** What `sweep` and `merge` write and say of all the members that have run. */
import { InputError } from '../../errors.js';
import { numbered, writeWhole } from '../../io/files.js';
import { exitCodeOf, type Report, tell, warn } from '../command.js';
import {
  doubtsOf,
  ensembleOf,
  type Group,
  groupName,
  groupsOf,
  hasMixedGrids,
  isIdle,
} from './ensemble.js';
import { ensembleCsv, ensembleText } from './ensemble-table.js';
import { writeFieldStatistics } from './field-statistics.js';
import { anyStopped, type Member, statusOf, type Store } from './store.js';
import { tableCsv, tableText } from './table.js';

export interface Reporting {
  readonly json?: boolean;
  readonly stats?: readonly string[];
  /** What the sweep has done, in words. */
  readonly work?: string;
  /** Whether it was said before the sweep that the seed changes nothing. */
  readonly isKnownIdle?: boolean;
}

const MOST_SHOWN_ROWS = { plain: 40, ensemble: 5 };
const MOST_TOLD = 10;

export function checkEnsemble(
  { isDrawn }: Pick<Member, 'isDrawn'>,
  stats: readonly string[],
): void {
  if (stats.length > 0 && !isDrawn) {
    const reason =
      'this needs an ensemble: a sweep with --vary seed=FROM:TO, and no parameter named seed';
    throw new InputError(reason, { path: '--stats' });
  }
}

/** A group that fails does not keep the others from being written. */
async function writeStats(
  paths: readonly string[],
  groups: readonly Group[],
  store: Store,
): Promise<{ written: string[]; code: number }> {
  const written: string[] = [];
  let code = 0;
  for (const [k, group] of paths.length > 0 ? groups.entries() : []) {
    const own = groups.length > 1 ? paths.map((path) => numbered(path, k + 1)) : paths;
    try {
      written.push(...(await writeFieldStatistics(own, group, store)));
    } catch (error) {
      code = exitCodeOf(error);
      tell(`error: ${(error as Error).message}`);
    }
  }
  return { written, code };
}

/** The code is that of the worst member, and 2 if any is missing or a file of statistics is. */
export async function report(
  store: Store,
  members: readonly Member[],
  { json, stats = [], work, isKnownIdle }: Reporting,
): Promise<Report> {
  const outcomes = members.map((member) => store.outcomeOf(member));
  const statuses = outcomes.map(statusOf);
  writeWhole(store.table, tableCsv(members, outcomes));

  const groups = groupsOf(members, outcomes);
  const mayStop = anyStopped(outcomes);
  const ensembles = groups.map((group) => ensembleOf(group, mayStop));
  const isEnsemble = groups.length > 0;
  if (isEnsemble) writeWhole(store.ensembleTable, ensembleCsv(ensembles));
  const warnings = [
    ...ensembles.flatMap(doubtsOf),
    ...groups
      .filter(hasMixedGrids)
      .map(
        (group) =>
          `The members of ${groupName(group)} chose different grids, and random values at the nodes are rougher on a finer one; give --points.`,
      ),
    ...(isKnownIdle ? [] : groups.filter(isIdle)).map(
      (group) =>
        `The seed changes nothing in ${groupName(group)}: its members have the same fields.`,
    ),
  ];
  warnings.slice(0, MOST_TOLD).forEach(warn);
  if (warnings.length > MOST_TOLD)
    warn(`There are ${warnings.length - MOST_TOLD} more such warnings, which --json lists.`);
  const { written, code: least } = await writeStats(stats, groups, store);

  const code = outcomes.reduce((worst, outcome) => Math.max(worst, outcome?.code ?? 2), least);
  if (json) {
    const entries = members.map(({ values }, k) => {
      const { message, summary, extremes } = outcomes[k] ?? {};
      // Here `values` are those that were varied.
      const { values: outputs, ...rest } = summary ?? {};
      return { member: k + 1, values, status: statuses[k], message, ...rest, outputs, extremes };
    });
    const more = isEnsemble && {
      ensembleTable: store.ensembleTable,
      ensemble: ensembles,
      warnings,
    };
    return { text: JSON.stringify({ table: store.table, members: entries, ...more }), code };
  }
  const counts = [...new Set(statuses)].map(
    (status) => `${statuses.filter((other) => other === status).length} ${status}`,
  );
  const lines = [
    tableText(members, outcomes, MOST_SHOWN_ROWS[isEnsemble ? 'ensemble' : 'plain']),
    ...(isEnsemble ? [`\n${ensembleText(ensembles)}\n`] : []),
    `wrote ${store.table}: ${counts.join(', ')}${work ? ` (${work})` : ''}`,
    ...(isEnsemble ? [store.ensembleTable, ...written] : []).map((path) => `wrote ${path}`),
  ];
  return { text: lines.join('\n'), code };
}
