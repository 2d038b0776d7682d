import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { version } from '../../../package.json';
import { numbered, withoutExtension } from '../../io/files.js';
import { checkOutput } from '../../io/write/index.js';
import { normalName } from '../../language/tokens.js';
import { openSource } from '../../model/source.js';
import { outlineOf } from '../check.js';
import { type Command, exitCodeOf, Interrupted, tell, warn } from '../command.js';
import { fingerprint } from '../fingerprint.js';
import { oneOperand, readFlags } from '../flags.js';
import { loadProblem } from '../load.js';
import type { Job } from '../run/job.js';
import { checkDistinct } from '../run/outputs.js';
import { solve } from '../run/solve.js';
import { extremesOf } from '../run/summary.js';
import { asFlagError, optionsFrom, probesFrom, SETTINGS, SETTINGS_HELP } from '../settings.js';
import { membersOf, optionsFor, shardOf } from './plan.js';
import { type Outcome, Store } from './store.js';
import { tabulate } from './table.js';

const FLAGS = {
  ...SETTINGS,
  vary: 'list',
  probe: 'list',
  out: 'value',
  each: 'list',
  shard: 'value',
  'no-estimate': 'switch',
} as const;

async function attempt(job: Job): Promise<Outcome> {
  try {
    const { summary, fields } = await solve(job);
    const extremes = Object.entries(fields).map(([name, values]) => [name, extremesOf(values)]);
    return { code: 0, version, summary, extremes: Object.fromEntries(extremes) };
  } catch (error) {
    if (error instanceof Interrupted) {
      throw new Interrupted(
        error.code,
        `stopped in ${job.label}; the same command goes on from there`,
      );
    }
    const [code, { message }] = [exitCodeOf(error), asFlagError(error as Error)];
    tell(`error: ${job.label}: ${message}`);
    return { code, version, message };
  }
}

export const sweep: Command = {
  usage: 'FILE-or-ID',
  purpose: 'Solve for many values of parameters, into one table',
  help: `  --vary NAME=A,B,C            values of a parameter, or of points, basis, scheme, step, end or tolerance
  --vary NAME=FROM:TO:COUNT    evenly spaced values, or with :log by equal factors (repeatable)
  --out TABLE.csv              by default PROBLEM-sweep.csv; finished members are kept in TABLE.members/
  --probe X[,Y[,Z]]            add the fields and outputs at a point to the table (repeatable)
  --each FILE                  write each member's fields, as FILE with its number (repeatable)
  --no-estimate                skip the check of each member's error, and the choice of its grid
  --shard I/N                  take every Nth member from the Ith; in a Slurm job array, the task's own
${SETTINGS_HELP}

Examples:
  dqgpu sweep burgers-2d-front --points 17 --vary Re=10:50:5 --probe 0.5,0.5 --out re.csv
  dqgpu sweep burgers-2d-front --points 17 --vary Re=10,20 --vary basis=cubic,quintic --shard 1/2`,
  async run(args) {
    const { flags, operands } = readFlags(args, FLAGS);
    const problem = loadProblem(oneOperand(operands, 'sweep', 'problem file or gallery id'));
    const [base, probes, each] = [
      optionsFrom(flags, problem.text),
      probesFrom(flags.probe, problem.text),
      flags.each ?? [],
    ];
    const declared =
      openSource(problem.text, { file: problem.file }).root.get('parameters')?.members() ?? [];
    const parameters = declared.map(({ key }) => normalName(key.text()));
    const plan = membersOf(flags.vary ?? [], parameters);
    const shard = shardOf(flags.shard, process.env);
    const store = new Store(flags.out ?? `${withoutExtension(basename(problem.file))}-sweep.csv`);
    checkOutput(store.table, ['.csv']);
    for (const path of each) checkOutput(path);
    checkDistinct([store.table, ...each], problem.paths);
    // A fault that every member would have is told once. The first member may mend the file's own.
    await outlineOf(problem, base).catch(() =>
      outlineOf(problem, optionsFor(plan[0], base, parameters)),
    );

    const estimate = !flags['no-estimate'];
    const study = fingerprint([
      version,
      problem.text,
      problem.data,
      base,
      probes,
      ...(estimate ? [] : ['unchecked']),
    ]);
    const members = plan.map((values, k) => {
      const outputs = each.map((path) => numbered(path, k + 1));
      return { key: fingerprint([study, values, outputs]), values, outputs };
    });
    store.begin(members);
    let [ran, skipped, code] = [0, 0, 0];
    for (const [k, member] of members.entries()) {
      if (shard && k % shard.count !== shard.index - 1) continue;
      const { values, outputs } = member;
      if (store.outcomeOf(member)?.code === 0 && outputs.every(existsSync)) {
        skipped++;
        continue;
      }
      const label = `member ${k + 1} of ${members.length} (${Object.entries(values)
        .map((pair) => pair.join(' = '))
        .join(', ')})`;
      const options = optionsFor(values, base, parameters);
      const outcome = await attempt({
        problem,
        options,
        probes,
        outputs,
        label,
        estimate,
        onWarning: (warning) => warn(`${label}: ${warning}`),
      });
      store.record(member, outcome);
      [ran, code] = [ran + 1, Math.max(code, outcome.code)];
    }
    const work = `ran ${ran}, skipped ${skipped} already solved`;
    if (shard) {
      const text = `shard ${shard.index}/${shard.count}: ${work}. "dqgpu merge ${store.table}" writes the table`;
      return { text: flags.json ? JSON.stringify({ shard, ran, skipped }) : text, code };
    }
    const report = tabulate(store, members, flags.json);
    return flags.json ? report : { ...report, text: `${report.text} (${work})` };
  },
};

export const merge: Command = {
  usage: 'TABLE.csv',
  purpose: "Write the table of a sweep's shards",
  help: `  --json   print the members as JSON

It may be run at any time: members that have not run are listed as missing, and the exit code is 2.

Example:
  dqgpu sweep burgers-2d-front --points 17 --vary Re=10,20 --out re.csv --shard 1/1
  dqgpu merge re.csv`,
  run(args) {
    const { flags, operands } = readFlags(args, { json: 'switch' });
    const store = new Store(oneOperand(operands, 'merge', 'table'));
    checkOutput(store.table, ['.csv']);
    return tabulate(store, store.members(), flags.json);
  },
};
