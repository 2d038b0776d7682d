/** Time series, and runs that a stop ends. */
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { HEAT, heatAt, until } from './folder.js';
import { QuickFolder } from './in-process.js';

const rowsOf = (folder, name) =>
  Papa.parse(folder.text(name), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

const MEASURED = `${HEAT}diagnostics: { heat: u }\noutputs: { peak: max(u) }\n`;
const STOPPING = MEASURED.replace('end: 0.1', 'end: 1, stop: max(u) < 0.5');
const HALF_LIFE = Math.LN2 / Math.PI ** 2;

test('a series has even rows of each number, and leaves the final state alone', async () => {
  const folder = new QuickFolder({ 'heat.yaml': MEASURED, 'bare.yaml': HEAT });
  const { stdout } = await folder.ok(
    'run heat.yaml --probe 0.25 --series s.csv --series s.npz --series s.svg --out u.npz',
  );
  expect(stdout).toMatch(/^value +peak = 0\.3727\d+\n/m);
  expect(stdout).not.toMatch(/^(nodes|probe) .*peak/m);
  const rows = rowsOf(folder, 's.csv');
  expect(rows).toEqual(
    Array.from({ length: 201 }, (_, k) => ({
      t: k / 2000,
      peak: expect.closeTo(heatAt(0.5, k / 2000), 4),
      heat: expect.closeTo((2 / Math.PI) * heatAt(0.5, k / 2000), 4),
      'u(0.25)': expect.closeTo(heatAt(0.25, k / 2000), 4),
    })),
  );
  expect(
    await folder.python(`u = np.load('u.npz')\nnp.load('s.npz')['heat'], u['u'].shape, u['peak']`),
  ).toEqual([rows.map(({ heat }) => heat), [33], rows.at(-1).peak]);
  expect(folder.text('s.svg')).toContain('>u(0.25)<');
  expect(await folder.fails(2, 'run bare.yaml --series s.csv')).toContain('nothing to write');
});

test('the series is of the grid that is reported', async () => {
  const ripples = HEAT.replace(/^(exact|grid).*\n/gm, '').replace('exact', 'u = sin(45*pi*x)');
  const folder = new QuickFolder({ 'h.yaml': ripples });
  const chosen = await folder.json('run h.yaml --end 1e-5 --probe 0.3 --series s.csv');
  // The first grid has 129.
  expect(chosen.points[0]).toBeGreaterThan(129);
  const rows = rowsOf(folder, 's.csv');
  expect(rows).toHaveLength(201);
  expect(rows.at(-1)).toEqual({ t: 1e-5, 'u(0.3)': chosen.probes[0].values.u });
});

test('no row is lost to Ctrl-C, a resumption or a blow-up', async () => {
  const folder = new QuickFolder({
    'heat.yaml': HEAT,
    'g.yaml':
      'domain: {x: [0, 1]}\nperiodic: x\nequations: u_t = u^2\ninitial: u = 1\ngrid: {points: 8}\ntime: {end: 2}',
  });
  const run = 'run heat.yaml --set k=1e-3 --step 1e-3 --every 0.1 --no-estimate --probe 0.5';
  const child = folder.launch(
    `${run} --end 1e4 --series s.csv --checkpoint c.ckpt --checkpoint-every 0.02`,
  );
  await until(() => folder.has('c.ckpt'));
  child.kill('SIGINT');
  expect((await child.done).stderr).toContain('wrote s.csv, up to there');
  const [before, end] = [folder.text('s.csv'), rowsOf(folder, 's.csv').at(-1).t + 0.25];
  await folder.ok(`${run} --end ${end} --series whole.csv`);
  await folder.ok(`run --resume c.ckpt --end ${end} --no-estimate --series s.csv`);
  expect(folder.text('s.csv')).toBe(folder.text('whole.csv'));
  expect(folder.text('s.csv').slice(0, before.length)).toBe(before);

  await folder.fails(3, 'run g.yaml --no-estimate --probe 0.5 --every 0.3 --series g.csv');
  expect(rowsOf(folder, 'g.csv')).toEqual(
    [0, 0.3, 0.6, 0.9].map((t) => ({ t, 'u(0.5)': expect.closeTo(1 / (1 - t), 2) })),
  );
});

test('a stop ends the frames and the series, also of a resumed run', async () => {
  const folder = new QuickFolder({ 'heat.yaml': STOPPING });
  const files = '--every 0.03 --out u.npz --series s.csv --checkpoint c.ckpt';
  const early = await folder.json(`run heat.yaml --end 0.03 ${files}`);
  expect(early.stopped).toBeUndefined();
  const result = await folder.json(`run --resume c.ckpt --end 1 --probe 0.5 ${files}`);
  expect(result).toMatchObject({
    ...{ stopped: true, t: expect.closeTo(HALF_LIFE, 5) },
    values: { peak: expect.closeTo(0.5, 5) },
  });
  const again = await folder.ok(`run --resume c.ckpt ${files}`);
  expect(again.stdout).toContain(`the stop condition was met at t = ${result.t} `);
  const times = [0, 0.03, 0.06, result.t];
  expect(await folder.python(`np.load('u.npz')['t']`)).toEqual(times);
  expect(rowsOf(folder, 's.csv').map((row) => [row.t, row['u(0.5)']])).toEqual(
    times.map((t, k) => [t, k < 2 ? 'NaN' : expect.closeTo(heatAt(0.5, t), 4)]),
  );
});

test('sweep and converge give the stop time', async () => {
  const folder = new QuickFolder({ 'heat.yaml': STOPPING });
  const { levels } = await folder.json(
    'converge heat.yaml --points 9 --levels 3 --tolerance 1e-10',
  );
  await folder.ok('sweep heat.yaml --vary k=0.01,2 --no-estimate --series s.csv --out t.csv');
  const { t, errors, orders } = levels.at(-1);
  expect(orders['stop time']).toBeGreaterThan(3);
  expect(Math.abs(Math.log(errors['stop time'] / Math.abs(t - HALF_LIFE)))).toBeLessThan(1);
  const rows = rowsOf(folder, 't.csv');
  expect(rows).toMatchObject([
    { stopped: false, t: 1 },
    { stopped: true, t: expect.closeTo(HALF_LIFE / 2, 5), peak: expect.closeTo(0.5, 5) },
  ]);
  // It stops within the first 4% of its time, and still has a whole series.
  expect(rowsOf(folder, 's-0002.csv').length).toBeGreaterThan(150);
  expect(rowsOf(folder, 's-0002.csv').at(-1)).toMatchObject({ t: rows[1].t, peak: rows[1].peak });
});
