/** Members that differ only in their seed, and the statistics of their results. */
import { without } from '../quantities.js';
import { momentsOf } from './moments.js';
import type { Values } from './plan.js';
import { resultsOf } from './results.js';
import { type Member, type Outcome, statusOf } from './store.js';

export interface Group {
  /** What its members share. */
  readonly values: Values;
  /** In the order of the study, whatever the order in which they ran. */
  readonly members: readonly { readonly member: Member; readonly outcome?: Outcome }[];
}

export interface Statistics {
  /** The members in which it is a finite number. */
  readonly count: number;
  readonly mean: number;
  readonly error: number;
  readonly variance: number;
  readonly varianceError: number;
}

export interface Ensemble {
  readonly values: Values;
  readonly members: number;
  readonly solved: number;
  readonly failed: number;
  readonly missing: number;
  /** Only if a stop ended some member of the study. */
  readonly stopped?: number;
  readonly results: Readonly<Record<string, Statistics>>;
}

/** There are none unless the seed is varied. */
export function groupsOf(
  members: readonly Member[],
  outcomes: readonly (Outcome | undefined)[],
): Group[] {
  const groups = new Map<string, { values: Values; members: Group['members'][number][] }>();
  members.forEach((member, k) => {
    if (!member.isDrawn) return;
    const values = without(member.values, { seed: true });
    const name = JSON.stringify(values);
    if (!groups.has(name)) groups.set(name, { values, members: [] });
    groups.get(name)!.members.push({ member, outcome: outcomes[k] });
  });
  return [...groups.values()];
}

export const solvedIn = ({ members }: Group): { member: Member; outcome: Outcome }[] =>
  members.flatMap(({ member, outcome }) => (outcome?.code === 0 ? { member, outcome } : []));

function statisticsOf(samples: readonly number[]): Statistics {
  const count = samples.length;
  const { mean, error, variance, varianceError } = momentsOf(count, (k) => [[samples[k]]]);
  return {
    ...{ count, mean: mean[0][0], error: error[0] },
    ...{ variance: variance[0], varianceError: varianceError[0] },
  };
}

/** With `mayStop`, the time reached is a result too. */
export function ensembleOf(group: Group, mayStop: boolean): Ensemble {
  const { values, members } = group;
  const outcomes = solvedIn(group).map(({ outcome }) => outcome);
  const samples = new Map<string, number[]>();
  for (const outcome of outcomes) {
    const time = mayStop ? [['t', outcome.summary!.t!] as const] : [];
    for (const [name, value] of [...time, ...resultsOf(outcome)]) {
      if (!samples.has(name)) samples.set(name, []);
      if (value !== null) samples.get(name)!.push(value);
    }
  }
  const count = (status: string): number =>
    members.filter(({ outcome }) => statusOf(outcome) === status).length;
  return {
    ...{ values, members: members.length },
    ...{ solved: count('solved'), failed: count('failed'), missing: count('missing') },
    stopped: mayStop ? outcomes.filter(({ summary }) => summary!.stopped).length : undefined,
    results: Object.fromEntries(
      [...samples].flatMap(([name, own]) => (own.length > 0 ? [[name, statisticsOf(own)]] : [])),
    ),
  };
}

export const valuesText = (values: Values): string =>
  Object.entries(values)
    .map((pair) => pair.join(' = '))
    .join(', ');

export const groupName = ({ values }: Pick<Group, 'values'>): string =>
  `the ensemble${Object.keys(values).length > 0 ? ` with ${valuesText(values)}` : ''}`;

/** What may make a group's statistics mislead. */
export function doubtsOf(ensemble: Ensemble): string[] {
  const { members, solved, failed, missing, stopped = solved, results } = ensemble;
  const partial = Object.keys(results).filter((name) => results[name].count < solved);
  return [
    failed > 0 &&
      `${failed} of ${members} members failed and are left out, which biases the statistics`,
    missing > 0 && `${missing} of ${members} members have not run and are left out`,
    stopped < solved &&
      `${solved - stopped} of ${solved} members reached the end before their stop, so the mean of t falls short of the mean stop time`,
    partial.length > 0 &&
      `some members have no finite value of ${partial.join(', ')}, and are left out of those`,
  ].flatMap((doubt) => (doubt ? `In ${groupName(ensemble)}, ${doubt}.` : []));
}

export const hasMixedGrids = (group: Group): boolean =>
  new Set(solvedIn(group).map(({ outcome }) => outcome.summary!.points.join())).size > 1;

/** Whether several seeds gave the same fields to the last bit. */
export function isIdle(group: Group): boolean {
  const digests = solvedIn(group).map(({ outcome }) => outcome.digest);
  return digests.length > 1 && new Set(digests).size === 1;
}
