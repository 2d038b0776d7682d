/** The statistics of ensembles, as a CSV table and for people. */
import { brief } from '../../errors.js';
import { type Cell, csvLine } from '../../io/write/csv.js';
import { besideCoordinates } from '../../io/write/writer.js';
import { columns } from '../command.js';
import { type Ensemble, groupName, type Statistics } from './ensemble.js';

const COUNTS = ['members', 'solved', 'failed', 'missing'] as const;
const STATISTICS = ['count', 'mean', 'error', 'variance', 'varianceError'] as const;
const MOST_SHOWN_GROUPS = 8;
const MOST_SHOWN_RESULTS = 24;

/** A row for each result of each group. A group in which nothing was solved still has one. */
export function ensembleCsv(ensembles: readonly Ensemble[]): string {
  const counts = ensembles[0].stopped === undefined ? COUNTS : ([...COUNTS, 'stopped'] as const);
  const own = [...counts, 'quantity', 'count', 'mean', 'error', 'variance', 'variance_error'];
  const varied = besideCoordinates(Object.keys(ensembles[0].values), ['group', ...own]);
  const rows = ensembles.flatMap((ensemble, k) => {
    const results: [string?, Statistics?][] = Object.entries(ensemble.results);
    return (results.length > 0 ? results : [[]]).map(([name, statistics]): Cell[] => [
      ...[k + 1, ...Object.values(ensemble.values), ...counts.map((key) => ensemble[key]), name],
      ...STATISTICS.map((key) =>
        Number.isFinite(statistics?.[key]) ? statistics![key] : undefined,
      ),
    ]);
  });
  return [['group', ...varied, ...own], ...rows].map(csvLine).join('');
}

function groupText(ensemble: Ensemble): string {
  const counts = (['solved', 'stopped', 'failed', 'missing'] as const).flatMap((key) =>
    ensemble[key] ? `${ensemble[key]} ${key === 'stopped' ? 'of them stopped' : key}` : [],
  );
  const shown = (value: number, digits: number): string =>
    Number.isFinite(value) ? brief(value, digits) : '';
  const rows = Object.entries(ensemble.results).map(([name, own]) => [
    name,
    ...[shown(own.mean, 7), shown(own.error, 2)],
    ...[shown(own.variance, 5), shown(own.varianceError, 2)],
  ]);
  const header = ['quantity', 'mean', '± error', 'variance', '± error'];
  const more = rows.length - MOST_SHOWN_RESULTS;
  return [
    `${groupName(ensemble)}: ${counts.join(', ')}`,
    ...(rows.length > 0 ? [columns([header, ...rows.slice(0, MOST_SHOWN_RESULTS)])] : []),
    ...(more > 0 ? [`and ${more} more`] : []),
  ].join('\n');
}

export function ensembleText(ensembles: readonly Ensemble[]): string {
  const more = ensembles.length - MOST_SHOWN_GROUPS;
  return [
    ...ensembles.slice(0, MOST_SHOWN_GROUPS).map(groupText),
    ...(more > 0 ? [`and ${more} more ensembles`] : []),
  ].join('\n\n');
}
