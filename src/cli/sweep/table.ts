/** A study's results as one table. */
import { brief } from '../../errors.js';
import { type Cell, csvLine } from '../../io/write/csv.js';
import { columns } from '../command.js';
import { totalSeconds } from '../run/summary.js';
import { resultsOf } from './results.js';
import { anyStopped, type Member, type Outcome, statusOf } from './store.js';

type Cells = (readonly [name: string, value: Cell | null])[];
type Outcomes = readonly (Outcome | undefined)[];

const MOST_SHOWN_RESULTS = 5;

/** Only a study in which some member stopped has these columns beside its status. */
function stopsOf(outcomes: Outcomes): Cells[] {
  const mayStop = anyStopped(outcomes);
  return outcomes.map(({ summary }: Partial<Outcome> = {}) =>
    mayStop && summary
      ? [
          ['stopped', String(Boolean(summary.stopped))],
          ['t', summary.t],
        ]
      : [],
  );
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
    ...rows
      .map((cells) => new Map(cells))
      .map((cells) => names.map((name) => cells.get(name) ?? undefined)),
  ];
}

const beside = (...blocks: Cell[][][]): Cell[][] =>
  blocks[0].map((_, row) => blocks.flatMap((rows) => rows[row]));

const leadingOf = (members: readonly Member[], outcomes: Outcomes): Cell[][] =>
  beside(
    block(members.map((_, k) => [['member', k + 1]])),
    block(members.map(({ values }) => Object.entries(values))),
    block(outcomes.map((outcome) => [['status', statusOf(outcome)]])),
    block(stopsOf(outcomes)),
  );

export function tableCsv(members: readonly Member[], outcomes: Outcomes): string {
  const mayStop = anyStopped(outcomes);
  const details = outcomes.map((own) =>
    detailsOf(own).filter(([name]) => !mayStop || name !== 't'),
  );
  return beside(
    leadingOf(members, outcomes),
    block(outcomes.map((own) => resultsOf(own))),
    block(details),
  )
    .map(csvLine)
    .join('');
}

/** The first rows, and the first results of each. */
export function tableText(members: readonly Member[], outcomes: Outcomes, most: number): string {
  const results = block(outcomes.map((outcome) => resultsOf(outcome)));
  const shown = beside(
    leadingOf(members, outcomes),
    results.map((row) => row.slice(0, MOST_SHOWN_RESULTS)),
  )
    .slice(0, 1 + most)
    .map((row) => row.map((cell) => (typeof cell === 'number' ? brief(cell, 7) : (cell ?? ''))));
  return columns(shown) + (members.length > most ? `\nand ${members.length - most} more` : '');
}
