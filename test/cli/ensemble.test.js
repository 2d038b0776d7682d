import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeFieldStatistics } from '../../src/cli/sweep/field-statistics.js';
import { momentsOf } from '../../src/cli/sweep/moments.js';
import { membersOf } from '../../src/cli/sweep/plan.js';
import { Store } from '../../src/cli/sweep/store.js';
import { HEAT } from './folder.js';
import { QuickFolder } from './in-process.js';

/** Each node follows u = u₀/(1 − a u₀ t), so with a = 1.15 some draws blow up. */
const DRAWN = `parameters: { a: 0 }
domain: { x: [0, 1] }
periodic: x
equations: u_t = a*u^2
initial: u = random()
diagnostics: { '=mass': u }
grid: { points: 8 }
time: { end: 1 }`;

const STATISTICS = `
def statistics(u):
    n, variance = len(u), u.var(axis=0, ddof=1)
    fourth = (abs(u - u.mean(axis=0))**4).mean(axis=0)
    return [u.mean(axis=0), np.sqrt(variance/n), variance, np.sqrt((fourth - variance**2*(n - 3)/(n - 1))/n)]
def miss(name, members, stats):
    found = [stats[f'{name}_{kind}'] for kind in ('mean', 'error', 'variance', 'variance_error')]
    return max(abs(a/b - 1).max() for a, b in zip(found, statistics(np.array([m[name] for m in members]))))
`;

test("an ensemble's statistics are NumPy's, whatever the shards, and failures are counted", async () => {
  const folder = new QuickFolder({ 'd.yaml': DRAWN });
  const study = 'sweep d.yaml --vary a=0,1.15 --vary seed=1:8 --probe 0.5 --no-estimate';
  const whole = await folder.run(`${study} --out whole.csv --each u.npz --stats s.npz --json`);
  const { ensemble, members } = JSON.parse(whole.stdout);
  const solved = members.filter(({ values, status }) => values.a > 0 && status === 'solved');
  const failed = 8 - solved.length;
  expect(failed).toBeGreaterThan(1);
  expect(whole.code).toBe(3);
  expect(whole.stderr.match(/blew up/g)).toHaveLength(1);
  expect(whole.stderr).toContain(`with a = 1.15, ${failed} of 8 members failed and are left out`);
  expect(ensemble).toMatchObject([
    { values: { a: 0 }, members: 8, solved: 8, failed: 0, missing: 0 },
    { values: { a: 1.15 }, members: 8, solved: solved.length, failed, missing: 0 },
  ]);

  const { miss, probe, rows, seeds } = await folder.python(`${STATISTICS}
import csv
members, stats = [np.load(f'u-{k:04}.npz') for k in ${JSON.stringify(solved.map(({ member }) => member))}], np.load('s-0002.npz')
rows = [row for row in csv.DictReader(open('whole-ensemble.csv')) if row['group'] == '2']
dict(miss=miss('u', members, stats), probe=statistics(np.array([m['u'][4] for m in members])), rows=rows, seeds=json.loads(str(stats['about']))['ensemble']['seeds'])`);
  expect(miss).toBeLessThan(1e-12);
  expect(seeds).toEqual(solved.map(({ values }) => values.seed));
  const [mean, error, variance, varianceError] = probe.map((value) => expect.closeTo(value, 10));
  const own = ensemble[1].results['u(0.5)'];
  expect(own).toEqual({ count: solved.length, mean, error, variance, varianceError });
  expect(rows[0]).toMatchObject({
    ...{ a: '1.15', failed: `${failed}`, quantity: 'u(0.5)' },
    ...{ mean: `${own.mean}`, variance_error: `${own.varianceError}` },
  });
  expect(rows[1].quantity).toBe("'=mass_value");

  await folder.run(`${study} --out parts.csv --shard 2/2`);
  const half = await folder.run('merge parts.csv');
  expect(half.stderr).toContain('with a = 0, 4 of 8 members have not run');
  expect(half.stdout).toMatch(/with a = 0: 4 solved, 4 missing\nquantity +mean/);
  await folder.run(`${study} --out parts.csv --shard 1/2`);
  await folder.run('merge parts.csv --stats p.npz');
  expect(folder.text('parts-ensemble.csv')).toBe(folder.text('whole-ensemble.csv'));
  expect(folder.bytes('p-0002.npz')).toEqual(folder.bytes('s-0002.npz'));

  const alone = await folder.json(
    'run d.yaml --seed 3 --probe 0.5 --no-estimate --checkpoint c.ckpt',
  );
  expect(alone.probes).toEqual(members[2].probes);
  expect(await folder.fails(2, 'run --resume c.ckpt --seed 4')).toContain(
    'made with --seed 3, not 4',
  );
});

test('noise on a complex field has the variance of its equation', async () => {
  const folder = new QuickFolder({
    'n.yaml': `complex: [psi]
domain: { x: [0, 1] }
periodic: x
equations: psi_t = i + noise() + 2*i*noise()
initial: psi = 0
outputs: { total: integral(psi) }
grid: { points: 64 }
time: { end: 1, step: 0.1 }`,
  });
  const { ensemble, members } = await folder.json(
    'sweep n.yaml --vary seed=1:24 --out n.csv --each u.npz --stats s.npz',
  );
  expect(members.flatMap(({ member, estimate }) => (estimate ? member : []))).toEqual([1, 2, 3]);
  // The integral is i t + W + 2 i W'.
  for (const [name, mean, variance] of [
    ['total_re', 0, 1],
    ['total_im', 1, 4],
  ]) {
    const found = ensemble[0].results[name];
    expect(Math.abs(found.mean - mean)).toBeLessThan(3 * found.error);
    expect(Math.abs(found.variance / variance - 1)).toBeLessThan(3 * Math.sqrt(2 / 23));
  }
  const [miss, variance] = await folder.python(`${STATISTICS}
stats = np.load('s.npz')
miss('psi', [np.load(f'u-{k:04}.npz') for k in range(1, 25)], stats), stats['psi_variance'].mean()`);
  expect(miss).toBeLessThan(1e-12);
  expect(Math.abs(variance / (5 * 64) - 1)).toBeLessThan(0.1);
  expect(await folder.fails(2, 'converge n.yaml')).toContain('nothing to converge to');
});

test('a seed that changes nothing is said, and a parameter named seed wins', async () => {
  const folder = new QuickFolder({
    'heat.yaml': `${HEAT}# no random() here`,
    'idle.yaml': HEAT.replace('initial: exact', 'initial: u = sin(pi*x) + (k - 1)*random()'),
    'named.yaml': HEAT.replaceAll(/\bk\b/g, 'seed'),
  });
  const study = (file) =>
    `sweep ${file} --vary seed=1,2 --no-estimate --out ${file.replace('.yaml', '-sweep.csv')}`;
  for (const file of ['heat.yaml', 'idle.yaml'])
    expect((await folder.ok(study(file))).stderr.match(/seed changes nothing/g)).toHaveLength(1);
  expect(await folder.fails(2, `${study('named.yaml')} --stats s.npz`)).toContain('an ensemble');

  const kept = folder.list('idle-sweep.members').filter((name) => name.endsWith('.fields'));
  const path = `idle-sweep.members/${kept[0]}`;
  folder.write(path, folder.bytes(path).subarray(0, -8));
  expect(await folder.run('merge idle-sweep.csv --stats s.npz')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('are damaged; delete this file'),
  });
  rmSync(folder.path(path));
  expect((await folder.ok(study('idle.yaml'))).stdout).toContain('ran 1, skipped 1');
});

test('fields on different nodes are not averaged', () => {
  const folder = new QuickFolder();
  const store = new Store(folder.path('t.csv'));
  const members = [1, 2].map((seed) => ({ key: `${seed}`, values: { seed }, isDrawn: true }));
  store.begin(members);
  members.forEach((member, k) => {
    const nodes = Float64Array.of(0, 0.5 + k / 10, 1);
    const dataset = { axes: [{ name: 'x', nodes }], precision: 'f32', about: '{}' };
    store.keepFields(member, { dataset, fields: { u: nodes } });
  });
  const group = {
    values: {},
    members: members.map((member) => ({ member, outcome: { code: 0 } })),
  };
  expect(() => writeFieldStatistics([folder.path('s.npz')], group, store)).toThrow(
    /seeds 1 and 2 were solved on different nodes.*--points/,
  );
});

test('a large mean costs the variance no digits', () => {
  const { mean, variance } = momentsOf(4, (k) => [[1e15 + [4, 7, 13, 16][k], 0.1]]);
  expect([...mean[0], ...variance]).toEqual([1e15 + 10, 0.1, 30, 0]);
});

test('seeds and their faults', () => {
  const seeds = (text) => membersOf([`seed=${text}`], []).map(({ seed }) => seed);
  expect(seeds('1:3,7,10:30:3,2')).toEqual([1, 2, 3, 7, 10, 20, 30]);
  expect(() => seeds('0.5')).toThrow('whole number');
  expect(() => seeds('1:10:3')).toThrow('has 5.5');
  expect(() => seeds('5:1')).toThrow('1 is below 5');
  expect(() => seeds('1:1e12')).toThrow('more than 100000');
  expect(membersOf(['seed=0.5'], ['seed'])).toEqual([{ seed: 0.5 }]);
});
