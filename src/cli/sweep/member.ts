/** Solves one member of a study, and keeps what comes of it. */
import { version } from '../../../package.json';
import { partLabel } from '../../io/write/complex.js';
import { quantityName } from '../../language/parts.js';
import { exitCodeOf, Interrupted } from '../command.js';
import { fingerprint } from '../fingerprint.js';
import type { Job, Solved } from '../run/job.js';
import { aboutOf } from '../run/outputs.js';
import { solve } from '../run/solve.js';
import { rangesOf } from '../run/summary.js';
import { asFlagError } from '../settings.js';
import type { MemberFields } from './member-fields.js';
import type { Member, Outcome, Store } from './store.js';

function keptOf(job: Job, { summary, fields, grid, title }: Solved): MemberFields {
  const isScalar = (name: string): boolean =>
    Object.hasOwn(summary.values ?? {}, quantityName(name));
  return {
    dataset: { ...grid, title, precision: summary.precision, about: aboutOf(job, summary) },
    fields: Object.fromEntries(Object.entries(fields).filter(([name]) => !isScalar(name))),
  };
}

export async function runMember(job: Job, member: Member, store: Store): Promise<Outcome> {
  let solved: Solved;
  try {
    solved = await solve(job);
  } catch (error) {
    if (error instanceof Interrupted) {
      throw new Interrupted(
        error.code,
        `stopped in ${job.label}; the same command goes on from there`,
      );
    }
    const [code, { message }] = [exitCodeOf(error), asFlagError(error as Error)];
    return store.record(member, { code, version, message });
  }
  const extremes = rangesOf(solved).map(({ name, isComplex, min, max }) => [
    isComplex ? partLabel('abs', name) : name,
    { min, max },
  ]);
  // The fields come first, so that a member that counts as solved has them.
  if (member.isDrawn) store.keepFields(member, keptOf(job, solved));
  return store.record(member, {
    ...{ code: 0, version, summary: solved.summary, extremes: Object.fromEntries(extremes) },
    digest: member.isDrawn && fingerprint([solved.fields, solved.summary.t]),
  });
}
