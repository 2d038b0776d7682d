/** A member's results that are one number each, under the names of their columns. */
import { partLabel, withPlainNames } from '../../io/write/complex.js';
import { freeName } from '../../io/write/writer.js';
import { PARTS } from '../../language/parts.js';
import { type Numbers, probeName, without } from '../quantities.js';
import type { Outcome } from './store.js';

/** The store has null for a number that is not finite. */
export type Results = (readonly [name: string, value: number | null])[];

/** The table's other columns, to which a result gives way. */
const OWN_COLUMNS = [
  ...['member', 'seed', 'status', 'estimated_error', 't', 'stopped', 'steps', 'seconds'],
  ...['backend', 'adapter', 'version', 'message'],
];

const inColumns = (values: Numbers, label = (name: string): string => name): Results =>
  Object.entries(values).flatMap(([name, value]): Results =>
    value && typeof value === 'object'
      ? PARTS.map((part) => [label(partLabel(part, name)), value[part]])
      : [[label(name), value]],
  );

const listed = (name: string, values: readonly number[]): Results =>
  values.map((value, k) => [`${name}_${k + 1}`, value]);

const nested = (groups: object, prefix = ''): Results =>
  Object.entries(groups).flatMap(([name, parts]) =>
    inColumns(parts as Numbers, (part) => `${name}_${prefix}${part}`),
  );

export function resultsOf({ summary, extremes = {} }: Partial<Outcome> = {}): Results {
  const {
    probes = [],
    values: scalars = {},
    errors = {},
    diagnostics = {},
    eigenvalues = [],
    frequencies = [],
    bucklingLoads = [],
  } = summary ?? {};
  const results = [
    ...probes.flatMap(({ at, values }) =>
      inColumns(without(values, scalars), (name) => probeName(name, at)),
    ),
    ...inColumns(scalars),
    ...nested(errors, 'error_'),
    ...nested(withPlainNames(diagnostics)),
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
  // An output may be named as another column is, such as u_max.
  const taken = [...OWN_COLUMNS];
  return results.map(([wanted, value]) => {
    taken.push(freeName(wanted, taken));
    return [taken.at(-1)!, value];
  });
}
