/** What every steady reader starts with: the text keys, the parameters and the overrides. */
import { evaluator, lookUp } from '../../../language/evaluate.js';
import type { Constants } from '../../../model/constants.js';
import type { Entry } from '../../../model/entry.js';
import type { Solution } from '../../../model/formulas.js';
import type { OverrideEntries } from '../../../model/source.js';
import { MAX_EIGENVALUES, type Model } from '../solver.js';
import type { SteadyOutline } from '../result.js';

export const HEADING_KEYS = ['title', 'description', 'source', 'parameters', 'define'] as const;

type Heading = Pick<SteadyOutline, 'title' | 'description' | 'source' | 'parameters'>;

export function readHeading(
  keys: Partial<Record<(typeof HEADING_KEYS)[number], Entry>>,
  constants: Constants,
): Heading {
  const [title, description, source] = [keys.title, keys.description, keys.source].map((entry) =>
    entry?.kind === 'empty' ? undefined : entry?.text(),
  );
  const parameters = constants.parameters.map(({ name, min, max }) => {
    return { name, value: constants.values.get(name)!, min, max };
  });
  return { title, description, source, parameters };
}

export function refuseTimeOverrides(overrides: OverrideEntries): void {
  for (const key of ['scheme', 'step', 'end', 'tolerance'] as const) {
    overrides[key]?.fail(`"${key}" is for problems with the key "time", but this one is steady`);
  }
}

/** How many eigenvalues are asked for. */
export function readCount(entry: Entry, constants: Constants): number {
  const count = constants.whole(entry);
  if (count >= 1 && count <= MAX_EIGENVALUES) return count;
  return entry.fail(`${entry.path} must be from 1 to ${MAX_EIGENVALUES}`);
}

export const exactFunctions = (exact: Solution, { values }: Constants): Model['exact'] =>
  new Map(
    [...exact].map(([name, formula]) => {
      const run = evaluator([formula]);
      return [name, (at) => run(lookUp({ parameters: values, at }))[0]];
    }),
  );
