/** `--vary` and `--shard`: which members a study has, and which of them this process takes. */
import type { SimulationOptions } from '../../api/options.js';
import { InputError } from '../../errors.js';
import { unknown } from '../../language/suggest.js';
import { normalName } from '../../language/tokens.js';
import { assignment, commaList, numberFlag } from '../flags.js';

export type Values = Readonly<Record<string, number | string>>;

/** Counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

const MOST_MEMBERS = 100_000;
const CHECKED_SEEDS = 3;
/** What may be varied besides parameters. A parameter of the same name wins. */
const SETTINGS = ['points', 'step', 'end', 'tolerance', 'basis', 'scheme', 'seed'];

function refuse(reason: string, path = '--vary'): never {
  throw new InputError(reason, { path });
}

function range(text: string): number[] {
  const parts = text.split(':').map((part) => part.trim());
  const isLog = parts.length === 4 && parts[3].toLowerCase() === 'log';
  if (parts.length !== 3 && !isLog) refuse('a range is FROM:TO:COUNT, or FROM:TO:COUNT:log');
  const [from, to, count] = parts.slice(0, 3).map((part) => numberFlag(part, '--vary'));
  if (!(Number.isInteger(count) && count >= 2 && count <= MOST_MEMBERS)) {
    refuse(`in FROM:TO:COUNT, the count is a whole number from 2 to ${MOST_MEMBERS}`);
  }
  if (isLog && !(from * to > 0)) refuse('a log range cannot reach or cross 0');
  return Array.from({ length: count }, (_, k) => {
    if (k === 0 || k === count - 1) return k === 0 ? from : to;
    const share = k / (count - 1);
    const value = isLog
      ? from * (to / from) ** share
      : (from * (count - 1 - k) + to * k) / (count - 1);
    // So that 0:1:11 has 0.3, and not its neighbour.
    return Number(value.toPrecision(14));
  });
}

/** Whole numbers, for which FROM:TO is each of them. */
function seeds(text: string): number[] {
  const parts = text.split(':');
  if (parts.length > 2) {
    const values = range(text);
    const broken = values.find((value) => !Number.isSafeInteger(value));
    if (broken === undefined) return values;
    refuse(
      `a seed is a whole number, but ${text} has ${broken}; FROM:TO gives each from one to the other`,
    );
  }
  const [from, to = from] = parts.map((part) => numberFlag(part, '--vary', 'whole'));
  if (to < from) refuse(`in seed=FROM:TO, the seeds rise, but ${to} is below ${from}`);
  if (to - from >= MOST_MEMBERS) refuse(`that is more than ${MOST_MEMBERS} members`);
  return Array.from({ length: to - from + 1 }, (_, k) => from + k);
}

/** Every combination, with the last name changing fastest. */
export function membersOf(flags: readonly string[], parameters: readonly string[]): Values[] {
  if (flags.length === 0) refuse('sweep needs at least one --vary NAME=VALUES');
  return flags.reduce<Values[]>(
    (members, flag) => {
      const [written, text] = assignment(flag, '--vary');
      const name = normalName(written);
      const known = [...parameters, ...SETTINGS];
      if (!known.includes(name)) refuse(unknown('parameter', name, known));
      if (Object.hasOwn(members[0], name)) refuse(`${name} is varied twice`);
      const setting = parameters.includes(name) ? undefined : name;
      const values = commaList(text).flatMap<string | number>((item) => {
        if (setting === 'basis' || setting === 'scheme') return item;
        if (setting === 'seed') return seeds(item);
        return item.includes(':') ? range(item) : numberFlag(item, '--vary');
      });
      if (members.length * values.length > MOST_MEMBERS)
        refuse(`that is more than ${MOST_MEMBERS} members`);
      return members.flatMap((member) =>
        [...new Set(values)].map((value) => ({ ...member, [name]: value })),
      );
    },
    [{}],
  );
}

/**
 * The members of a noisy ensemble that are checked: the first few of each group. A check changes
 * nothing in a noisy run, and finds much the same for every seed.
 */
export function checkedMembers(plan: readonly Values[]): Set<number> {
  const seeds = [...new Set(plan.map(({ seed }) => seed))].slice(0, CHECKED_SEEDS);
  return new Set([...plan.keys()].filter((k) => seeds.includes(plan[k].seed)));
}

export function optionsFor(
  values: Values,
  base: SimulationOptions,
  parameters: readonly string[],
): SimulationOptions {
  const pick = (isParameter: boolean): Values =>
    Object.fromEntries(
      Object.entries(values).filter(([name]) => parameters.includes(name) === isParameter),
    );
  return { ...base, ...pick(false), parameters: { ...base.parameters, ...pick(true) } };
}

/** From the flag or, without it, from the variables of a Slurm job array. */
export function shardOf(
  flag: string | undefined,
  environment: NodeJS.ProcessEnv,
): Shard | undefined {
  if (flag) {
    const [index, count] = /^(\d+)\/(\d+)$/.exec(flag)?.slice(1).map(Number) ?? [];
    return index >= 1 && index <= count
      ? { index, count }
      : refuse('expected I/N, with I from 1 to N', '--shard');
  }
  if (!environment.SLURM_ARRAY_TASK_ID) return undefined;
  const [id, first, last, count, step] = ['ID', 'MIN', 'MAX', 'COUNT', 'STEP'].map((name) =>
    Number(environment[`SLURM_ARRAY_TASK_${name}`] ?? (name === 'STEP' ? 1 : NaN)),
  );
  const index = (id - first) / step + 1;
  if ((last - first) / step + 1 === count && Number.isInteger(index)) return { index, count };
  return refuse(
    'the tasks of this job array are not an even range, so give the shard as I/N',
    '--shard',
  );
}
