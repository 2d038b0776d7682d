/** A study's results as one table. */
import { brief } from '../../errors.js';
import { writeWhole } from '../../io/files.js';
import { type Cell, csvLine } from '../../io/write/csv.js';
import { columns, type Report } from '../command.js';
import { totalSeconds } from '../run/summary.js';
import type { Member, Outcome, Store } from './store.js';

type Cells = (readonly [name: string, value: Cell])[];

const MOST_SHOWN_ROWS = 40;
const MOST_SHOWN_RESULTS = 5;

const statusOf = (outcome?: Outcome): string =>
  !outcome ? 'missing' : outcome.code === 0 ? 'solved' : 'failed';

function resultsOf({ summary, extremes = {} }: Partial<Outcome> = {}): Cells {
  const {
    probes = [],
    errors = {},
    eigenvalues = [],
    frequencies = [],
    bucklingLoads = [],
  } = summary ?? {};
  const listed = (name: string, values: readonly Cell[]): Cells =>
    values.map((value, k) => [`${name}_${k + 1}`, value]);
  const nested = (groups: object, prefix = ''): Cells =>
    Object.entries(groups).flatMap(([name, parts]) =>
      Object.entries(parts as Record<string, number>).map(
        ([part, value]) => [`${name}_${prefix}${part}`, value] as const,
      ),
    );
  return [
    ...probes.flatMap(({ at, values }) =>
      Object.entries(values).map(([name, value]) => [`${name}(${at.join(' ')})`, value] as const),
    ),
    ...nested(errors, 'error_'),
    ...nested(summary?.diagnostics ?? {}),
    ...listed('frequency', frequencies),
    ...listed('buckling_load', bucklingLoads),
    ...listed(
      'eigenvalue',
      eigenvalues.map(({ re }) => re),
    ),
    ...listed(
      'eigenvalue_imaginary',
      eigenvalues.some(({ im }) => im) ? eigenvalues.map(({ im }) => im) : [],
    ),
    ...nested(summary?.eigenvalues ? {} : extremes),
  ];
}

const detailsOf = ({ summary, version, message }: Partial<Outcome> = {}): Cells => [
  ['estimated_error', summary?.estimate?.relative],
  ['t', summary?.t],
  ['steps', summary?.steps],
  ['seconds', summary && Number(totalSeconds(summary).toFixed(3))],
  ['backend', summary?.backend],
  ['adapter', summary?.adapter],
  ['version', version],
  ['message', message ?? summary?.warnings.join(' ')],
];

/** A header and rows. Members may differ in what they report, so the header is the union. */
function block(rows: readonly Cells[]): Cell[][] {
  const names = [...new Set(rows.flatMap((cells) => cells.map(([name]) => name)))];
  return [
    names,
    ...rows.map((cells) => new Map(cells)).map((cells) => names.map((name) => cells.get(name))),
  ];
}

const beside = (...blocks: Cell[][][]): Cell[][] =>
  blocks[0].map((_, row) => blocks.flatMap((rows) => rows[row]));

/** Writes the table of all that has run. The code is that of the worst member, and 2 if any is missing. */
export function tabulate(store: Store, members: readonly Member[], asJson?: boolean): Report {
  const outcomes = members.map((member) => store.outcomeOf(member));
  const statuses = outcomes.map(statusOf);
  const leading = beside(
    block(members.map((_, k) => [['member', k + 1]])),
    block(members.map(({ values }) => Object.entries(values))),
    block(statuses.map((status) => [['status', status]])),
  );
  const results = block(outcomes.map((outcome) => resultsOf(outcome)));
  const details = block(outcomes.map((outcome) => detailsOf(outcome)));
  writeWhole(store.table, beside(leading, results, details).map(csvLine).join(''));

  const code = outcomes.reduce((worst, outcome) => Math.max(worst, outcome?.code ?? 2), 0);
  if (asJson) {
    const entries = members.map(({ values }, k) => {
      const { message, summary, extremes } = outcomes[k] ?? {};
      return { member: k + 1, values, status: statuses[k], message, ...summary, extremes };
    });
    return { text: JSON.stringify({ table: store.table, members: entries }), code };
  }
  const shown = beside(
    leading,
    results.map((row) => row.slice(0, MOST_SHOWN_RESULTS)),
  )
    .slice(0, 1 + MOST_SHOWN_ROWS)
    .map((row) => row.map((cell) => (typeof cell === 'number' ? brief(cell, 7) : (cell ?? ''))));
  const counts = [...new Set(statuses)].map(
    (status) => `${statuses.filter((other) => other === status).length} ${status}`,
  );
  return { text: `${columns(shown)}\nwrote ${store.table}: ${counts.join(', ')}`, code };
}
