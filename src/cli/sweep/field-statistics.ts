/** `--stats`: an ensemble's mean, variance and standard errors at each node. */
import { InputError } from '../../errors.js';
import type { Grid } from '../../io/write/grid.js';
import { freeName } from '../../io/write/writer.js';
import { joinParts, partName, PARTS } from '../../language/parts.js';
import type { Fields } from '../../solve/steady/result.js';
import { fingerprint } from '../fingerprint.js';
import { writeFrame } from '../run/outputs.js';
import { type Group, groupName, solvedIn, valuesText } from './ensemble.js';
import { type Moments, momentsOf } from './moments.js';
import type { Store } from './store.js';

const nodesKey = ({ axes }: Grid): string => fingerprint(axes.map(({ nodes }) => nodes));

const countsOf = ({ axes }: Grid): string => axes.map(({ nodes }) => nodes.length).join('×');

const partsOf = (fields: Fields): Record<string, Float64Array[]> =>
  joinParts(
    Object.fromEntries(Object.entries(fields).map(([name, values]) => [name, [values]])),
    (re, im) => [...re, ...im],
  );

function arraysOf(moments: readonly (readonly [string, Moments])[]): Fields {
  const arrays = new Map<string, Float64Array>();
  const add = (name: string, values: Float64Array): unknown =>
    arrays.set(freeName(name, [...arrays.keys()]), values);
  for (const [name, { mean, variance, error, varianceError }] of moments) {
    if (mean.length === 1) add(`${name}_mean`, mean[0]);
    else PARTS.forEach((part, k) => add(partName(part, `${name}_mean`), mean[k]));
    add(`${name}_variance`, variance);
    add(`${name}_error`, error);
    add(`${name}_variance_error`, varianceError);
  }
  return Object.fromEntries(arrays);
}

/** Writes the files of one group, and names them. */
export function writeFieldStatistics(
  paths: readonly string[],
  group: Group,
  store: Store,
): Promise<string[]> {
  const refuse = (reason: string): never => {
    throw new InputError(`in ${groupName(group)}, ${reason}`, { path: '--stats' });
  };
  const solved = solvedIn(group);
  if (solved.length < 2)
    refuse(`a variance needs two solved members, and there are ${solved.length}`);
  const seeds = solved.map(({ member }) => member.values.seed);
  const { dataset, fields } = store.fieldsOf(solved[0].member);
  const partsAt = (k: number): Record<string, Float64Array[]> => {
    const own = store.fieldsOf(solved[k].member);
    // Interpolation would smooth the fields, and so lower their variance.
    if (nodesKey(own.dataset) !== nodesKey(dataset)) {
      refuse(
        `the seeds ${seeds[0]} and ${seeds[k]} were solved on different nodes (${countsOf(dataset)} and ${countsOf(own.dataset)} points), so their fields cannot be averaged; give the sweep --points`,
      );
    }
    return partsOf(own.fields);
  };
  const moments = Object.keys(partsOf(fields)).map(
    (name) => [name, momentsOf(solved.length, (k) => partsAt(k)[name])] as const,
  );
  const about = JSON.parse(dataset.about);
  const ensemble = { values: group.values, members: group.members.length, seeds };
  const times = new Set(solved.map(({ outcome }) => outcome.summary!.t));
  return writeFrame(
    paths,
    {
      ...dataset,
      // Squares of float32 numbers may leave its range.
      precision: 'f64',
      about: JSON.stringify({
        ...about,
        settings: { ...about.settings, seed: undefined },
        ensemble,
      }),
    },
    {
      index: 0,
      time: times.size === 1 ? [...times][0] : undefined,
      caption: [valuesText(group.values), `${solved.length} members`].filter(Boolean).join(', '),
      fields: arraysOf(moments),
    },
  );
}
