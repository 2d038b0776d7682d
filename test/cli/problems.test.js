// Named axes, runs backward in time and outputs, through each command and file.
import { expect, test } from 'vitest';
import { QuickFolder } from './in-process.js';

/** V = S² + 2 (0.3 − t), which the grid and the steps hold exactly. */
const BACKWARD = `parameters: { k: 1 }
domain: { S: [0, 1] }
equations: V_t + k*V_SS = 0
initial: V = S^2
boundary: { Smin: V_S = 0, Smax: V_S = 2 }
outputs: { slope: V_S, t: t }
grid: { points: 7, basis: polynomial }
time: { start: 0.3, end: -0.1, step: 0.001 }
`;

test('a run backward in time writes its frames and outputs, and resumes', async () => {
  const folder = new QuickFolder({ 'back.yaml': BACKWARD });
  const words = 'run back.yaml --every 0.1';
  const { t, probes } = await folder.json(
    `${words} --probe S=0.5 --out whole.csv --out v.npz --out v.pvd`,
  );
  expect([t, probes[0].values]).toEqual([
    -0.1,
    { V: expect.closeTo(1.05, 9), slope: expect.closeTo(1, 9), t: expect.closeTo(-0.1, 12) },
  ]);
  const times = [0.3, 0.2, 0.1, 0, -0.1];
  expect(folder.text('whole.csv')).toMatch(/^t,S,V,slope,t_\n0.3,0,/);
  expect(folder.text('v.pvd').match(/(?<=timestep=")[^"]*/g)).toEqual(times.map(String));
  expect(
    await folder.python(
      `f = np.load('v.npz')\n[f.files, f['t'], abs(f['slope'] - 2*f['S']).max()]`,
    ),
  ).toEqual([['V', 'slope', 't_', 'S', 't', 'about'], times, expect.closeTo(0, 9)]);

  await folder.ok(`${words} --out v.csv --end 0.1 --checkpoint c`);
  await folder.ok('run back.yaml --resume c --out v.csv');
  expect(folder.text('v.csv')).toBe(folder.text('whole.csv'));
  expect(await folder.fails(2, 'run --resume c --end 0.2')).toContain('beyond the end');
  expect(await folder.fails(2, 'run --resume c --end 0.3')).toContain('goes backward');
});

test('a sweep tabulates outputs in time, and integrals when steady', async () => {
  const folder = new QuickFolder({
    'back.yaml': BACKWARD,
    'rod.yaml': `parameters: { q: 1 }
domain: { s: [0, 1] }
equations: u_ss = -12*q
boundary: { all: u = 0 }
diagnostics: { heat: u }`,
  });
  const column = (file, name) => {
    const [header, ...rows] = folder
      .text(file)
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    return rows.map((row) => Number(Number(row[header.indexOf(name)]).toFixed(8)));
  };
  await folder.ok('sweep back.yaml --vary k=0.5,1 --probe 0.5 --out back.csv');
  expect(['V(0.5)', 'slope_max'].map((name) => column('back.csv', name))).toEqual([
    [0.65, 1.05],
    [2, 2],
  ]);
  await folder.ok('sweep rod.yaml --vary q=1,2 --out rod.csv');
  expect(column('rod.csv', 'heat_value')).toEqual([1, 2]);
});

test('axes go by their names in flags, tables and pictures', async () => {
  const folder = new QuickFolder({
    'start.csv': 'z (m),s,S (m)\n0,0,0\n0,1,1\n2,4,0\n2,5,1\n',
    'still.yaml': `data: { start: start.csv }
domain: { S: [0, 1], z: [0, 2] }
equations: u_t = 0
initial: u = start
outputs: { rise: u_z }
time: { end: 1, step: 1 }`,
  });
  const { stdout } = await folder.ok(
    'run still.yaml --points z=11,S=9 --probe z=1,S=0.25 --fields rise --out u.csv --out u.svg',
  );
  expect(stdout).toContain('9 × 11 points along S, z');
  expect(stdout).toContain('(S = 0.25, z = 1): u = 2.25, rise = 2');
  expect(folder.text('u.csv')).toMatch(/^t,S,z,rise\n/);
  for (const label of ['S', 'z', 'rise'])
    expect(folder.text('u.svg')).toMatch(new RegExp(`>\\s*${label}[ ,]`));
  expect(await folder.fails(2, 'run still.yaml --points z=11')).toContain(
    '--points: name each axis once: S, z',
  );
  expect(await folder.fails(2, 'run still.yaml --probe x=0,z=0')).toContain(
    '--probe: unknown axis',
  );
});

test("a round plate's axes are named r and theta in flags", async () => {
  const folder = new QuickFolder({ 'disc.yaml': 'plate: { radius: 1, edges: C, load: 64 }' });
  // A clamped disc under a uniform load q sinks by q (1 − r²)² / 64 D.
  const { probes } = await folder.json('run disc.yaml --probe theta=1,r=0.5');
  expect(probes[0].values.deflection).toBeCloseTo(0.75 ** 2, 9);
  expect(await folder.fails(2, 'run disc.yaml --probe x=0.5,y=0.5')).toContain('unknown axis');
});
