import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { ROOT } from './built.js';
import { Folder, HEAT } from './folder.js';
import { QuickFolder } from './in-process.js';

const GALLERY = join(ROOT, 'demos/problems');

test('list has every problem with its title, and show prints one as it is', async () => {
  const folder = new Folder();
  const entries = await folder.json('list');
  expect(entries.map(({ id }) => `${id}.yaml`).sort()).toEqual(readdirSync(GALLERY).sort());
  expect(entries.filter(({ title }) => !title)).toEqual([]);
  expect(entries[0]).toEqual({ id: 'heat', title: 'Heat equation', topic: 'Start here' });
  const { stdout } = await folder.ok('show heat-2d-sine');
  expect(stdout).toBe(readFileSync(join(GALLERY, 'heat-2d-sine.yaml'), 'utf8'));
  expect(await folder.shell('dqgpu list | true')).toEqual({ code: 0, stdout: '', stderr: '' });
});

test('check reports on each file, and solves none', async () => {
  const folder = new QuickFolder({
    'long.yaml': HEAT.replace('end: 0.1', 'end: 1e9, step: 1e-5').replace(
      'k*u_xx',
      'k*u_xx + random()',
    ),
    'bad.yaml': HEAT.replace('initial: exact', ''),
  });
  const { code, stdout, stderr } = await folder.run('check long.yaml bad.yaml plate-chladni');
  expect(code).toBe(2);
  expect(stdout).toMatch(
    /^long.yaml: a valid time-dependent problem in u, on 33 points\nplate-chladni: a valid vibration plate/,
  );
  expect(stderr).toMatch(
    /^warning: long.yaml: .*for noise in time, write noise.*\nerror: bad.yaml:5:5: missing initial/,
  );
});

test('doctor finds and tests both software adapters', async () => {
  const { stdout, stderr } = await new Folder().ok('doctor --json', {
    DQGPU_ADAPTER: 'swiftshader',
  });
  const { adapters, cpu, default: usual } = JSON.parse(stdout);
  expect([stderr, usual, cpu.selfTest.passed]).toEqual(['', 'swiftshader', true]);
  for (const kind of ['llvmpipe', 'swiftshader']) {
    const { adapter, limits, selfTest, habits } = adapters.find((found) => found.kind === kind);
    expect(adapter.toLowerCase()).toContain(kind);
    expect(limits.maxStorageBufferBindingSize).toBeGreaterThanOrEqual(2 ** 27);
    expect(selfTest.passed).toBe(true);
    expect(habits.map(({ passed }) => passed)).toEqual([true, true, true]);
  }
});

test("stability gives Schrödinger's spectrum, though its matrix has no diagonal", async () => {
  const own = new QuickFolder();
  own.write(
    's.yaml',
    '{ complex: [u], domain: { x: [0, 2 pi] }, periodic: [x], equations: u_t = i u_xx, initial: u = 1, time: 1 }',
  );
  const { radius } = await own.json('stability s.yaml --points 15 --basis fourier');
  expect(radius).toBeCloseTo(49, 8);
});

test('stability gives the known spectrum of advection, and the known limit of rk4', async () => {
  const folder = new QuickFolder({
    'a.yaml':
      'domain: {x: [0, 2*pi]}\nperiodic: x\nequations: u_t = -u_x\ninitial: u = sin(x)\ngrid: {basis: fourier}\ntime: {end: 1}',
  });
  const { eigenvalues, radius, schemes } = await folder.json(
    'stability a.yaml --points 21 --out s.png',
  );
  expect(eigenvalues.map(({ im }) => im).sort((a, b) => a - b)).toEqual(
    Array.from({ length: 21 }, (_, k) => expect.closeTo(k - 10, 8)),
  );
  expect(radius).toBeCloseTo(10, 8);
  expect(schemes.find(({ scheme }) => scheme === 'rk4').largestStep).toBeCloseTo(
    Math.sqrt(8) / 10,
    4,
  );
  expect(PNG.sync.read(folder.bytes('s.png')).width).toBeGreaterThan(1000);

  const { stdout } = await folder.ok(
    'stability a.yaml --points 21 --scheme rk4 --step 0.3 --out s.svg',
  );
  expect(stdout).toMatch(/^rk4 +0.28284 +UNSTABLE$/m);
  expect(folder.text('s.svg').match(/<circle/g)).toHaveLength(21);
  expect(await folder.fails(2, 'stability heat-2d-sine --points 99')).toMatch(
    /--points: .*unknowns/,
  );
});
