import { expect, onTestFinished, test, vi } from 'vitest';
import { sweep } from '../../src/cli/sweep/command.js';
import { membersOf, shardOf } from '../../src/cli/sweep/plan.js';
import { requestDevice } from '../../src/node/index.js';
import { slowTest } from '../support/slow.js';
import { Folder, HEAT, heatAt, succeeded, until } from './folder.js';
import { QuickFolder } from './in-process.js';

const tableOf = (folder, name) =>
  folder.python(`import csv\nlist(csv.DictReader(open('${name}', encoding='utf8')))`);

/** u = 1/(1 − a t), which blows up before the end when a > 1. */
const GROWTH =
  'parameters: {a: 0}\ndomain: {x: [0, 1]}\nperiodic: x\nequations: u_t = a*u^2\ninitial: u = 1\ngrid: {points: 8}\ntime: {end: 1}';

test('one table, a failing member, and no work done twice', async () => {
  const folder = new QuickFolder({ 'g.yaml': GROWTH });
  const first = await folder.run('sweep g.yaml --vary a=-1,2,1/2 --probe 0.5');
  expect(first).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/error: member 2 of 3 \(a = 2\): u blew up/),
  });
  const rows = await tableOf(folder, 'g-sweep.csv');
  expect(rows.map(({ a, status }) => `${a} ${status}`)).toEqual([
    '-1 solved',
    '2 failed',
    '0.5 solved',
  ]);
  expect([rows[0], rows[2]].map((row) => +row['u(0.5)'])).toEqual([
    expect.closeTo(0.5, 4),
    expect.closeTo(2, 4),
  ]);
  expect(rows[1]).toMatchObject({ 'u(0.5)': '', message: expect.stringContaining('blew up') });

  const again = await folder.ok('sweep g.yaml --vary a=-1,0,1/2 --probe 0.5');
  expect(again.stdout).toContain('ran 1, skipped 2');
  folder.write('g.yaml', GROWTH.replace('u = 1', 'u = 0.5'));
  const edited = await folder.ok('sweep g.yaml --vary a=-1,0,1/2 --probe 0.5');
  expect(edited.stdout).toContain('ran 3, skipped 0');
});

test('a stopped sweep keeps its finished members', async () => {
  const folder = new Folder({ 'heat.yaml': HEAT });
  const child = folder.launch('sweep heat.yaml --step 1e-5 --vary end=0.001,1e6 --out t.csv');
  await until(
    () =>
      folder.has('t.members') &&
      folder.list('t.members').filter((name) => name.endsWith('.json')).length === 2,
  );
  child.kill('SIGINT');
  expect([130, 'SIGINT']).toContain((await child.done).code);
  const { code, stdout } = await folder.run('merge t.csv');
  expect([code, stdout]).toEqual([2, expect.stringContaining('1 solved, 1 missing')]);
});

test('Ctrl-C is not lost among members that take no time', async () => {
  const folder = new Folder({ 'heat.yaml': HEAT });
  const child = folder.launch('sweep heat.yaml --end 1e-5 --vary k=1:2:20000 --out t.csv');
  await until(() => folder.has('t.members') && folder.list('t.members').length > 20);
  child.kill('SIGINT');
  expect([130, 'SIGINT']).toContain((await child.done).code);
});

slowTest(
  'shards run at once under GNU parallel, and merge into the table of one process',
  async () => {
    const folder = new Folder({ 'heat.yaml': HEAT });
    const study = 'sweep heat.yaml --vary k=0.5:2:4 --vary points=17,33 --probe 0.5';
    const { stdout } = succeeded(
      await folder.shell(
        `parallel -j3 dqgpu ${study} --each u.npz --out shards.csv --shard {}/3 ::: 1 2 3`,
      ),
    );
    expect([...stdout.matchAll(/ran (\d)/g)].map(([, count]) => +count).sort()).toEqual([2, 3, 3]);
    const merged = await folder.json('merge shards.csv');
    const single = await folder.json(study);
    const timeless = ({ members }) => members.map((member) => ({ ...member, seconds: 0 }));
    expect(timeless(merged)).toEqual(timeless(single));
    const middles = await folder.python(
      `[np.load(f'u-{k:04}.npz')['u'].max() for k in range(1, 9)]`,
    );
    expect(middles).toEqual(
      [0.5, 0.5, 1, 1, 1.5, 1.5, 2, 2].map((k) => expect.closeTo(heatAt(0.5, 0.1, k), 3)),
    );
  },
);

test("a task of a Slurm array takes its shard from Slurm's variables", async () => {
  const task = (ID, MIN, MAX, STEP, COUNT) =>
    Object.fromEntries(
      Object.entries({ ID, MIN, MAX, STEP, COUNT }).map(([name, value]) => [
        `SLURM_ARRAY_TASK_${name}`,
        `${value}`,
      ]),
    );
  expect(shardOf(undefined, task(0, 0, 3, 1, 4))).toEqual({ index: 1, count: 4 });
  expect(shardOf('2/5', task(0, 0, 3, 1, 4))).toEqual({ index: 2, count: 5 });
  expect(() => shardOf(undefined, task(7, 1, 7, 1, 3))).toThrow('give the shard');
  expect(() => shardOf('0/4', {})).toThrow('from 1 to N');
  const result = await new Folder({ 'heat.yaml': HEAT }).json(
    'sweep heat.yaml --vary k=1:5:5',
    task(30, 10, 30, 10, 3),
  );
  expect(result).toEqual({ shard: { index: 3, count: 3 }, ran: 1, skipped: 0 });
});

test('a steady sweep tabulates frequencies', async () => {
  const folder = new QuickFolder({
    'b.yaml': 'parameters: {L: 1}\nbeam: {length: L, ends: SS, modes: 2}',
  });
  await folder.ok('sweep b.yaml --vary L=1,2');
  const rows = await tableOf(folder, 'b-sweep.csv');
  expect(rows.map((row) => +row.frequency_2)).toEqual(
    [1, 2].map((L) => expect.closeTo(((2 * Math.PI) / L) ** 2, 6)),
  );
});

test('members after the first compile nothing', async () => {
  const folder = new QuickFolder({ 'heat.yaml': HEAT });
  const compile = vi.spyOn(await requestDevice(), 'createComputePipelineAsync');
  onTestFinished(() => compile.mockRestore());
  const run = (values) =>
    sweep.run([
      folder.path('heat.yaml'),
      ...`--backend gpu --end 0.01 --json --vary k=${values} --out`.split(' '),
      folder.path('t.csv'),
    ]);
  await run('1');
  expect(compile).toHaveBeenCalled();
  compile.mockClear();
  const { members } = JSON.parse((await run('0.5,2,3')).text);
  expect(compile).not.toHaveBeenCalled();
  expect(members.map(({ backend, errors }) => [backend, errors.u.max < 1e-5])).toEqual(
    Array(3).fill(['gpu', true]),
  );
});

test('values, ranges and their faults', () => {
  const values = (text) => membersOf([`a=${text}`], ['a']).map(({ a }) => a);
  expect(values('0:1:11')[3]).toBe(0.3);
  expect(values('1e-3:1:4:log,max(2,3),−π')).toEqual([0.001, 0.01, 0.1, 1, 3, -Math.PI]);
  expect(() => values('0:1:0.1')).toThrow('whole number');
  expect(() => values('0:1:3:log')).toThrow('cross 0');
  expect(() => membersOf(['A=1'], ['a'])).toThrow('did you mean "a"');
  expect(() => membersOf(['a=0:1:1000', 'b=0:1:1000'], ['a', 'b'])).toThrow('more than 100000');
});
