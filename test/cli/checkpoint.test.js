import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createSimulation, resumeSimulation, saveCheckpoint } from '../../src/node/index.js';
import { seal, unseal } from '../../src/api/sealed.js';
import { create } from '../support/solve.js';
import { Folder, HEAT, until } from './folder.js';
import { QuickFolder } from './in-process.js';

/** Nonlinear, driven, of second order in time, and with a boundary that depends on the state. */
const WAVE = `parameters: { a: 1, b: 2*a }
domain: { x: [0, 1] }
equations: u_tt = u_xx - b*sin(u)
initial: [u = 0, u_t = 0]
boundary: { xmin: u = a*sin(3*t)^3, xmax: u_x + u = 0 }
diagnostics: { energy: u_t^2 + u_x^2 }
grid: { points: 65 }
time: { end: 40 }`;

const everything = async (simulation) => ({
  ...simulation.status,
  states: await Promise.all(simulation.info.states.map((name) => simulation.read(name))),
  diagnostics: await simulation.diagnostics(),
  parameters: simulation.parameters,
});

describe('the library', () => {
  test.each([
    ['cpu', WAVE, { end: 2 }],
    ['cpu', WAVE, { end: 2, step: 0.003 }],
    ['cpu', HEAT, { scheme: 'rkc2', tolerance: 1e-7 }],
    ['cpu', HEAT, { scheme: 'radau', tolerance: 1e-12 }],
    ['llvmpipe', WAVE, { end: 1 }],
    ['swiftshader', HEAT, { scheme: 'rkc2' }],
  ])(
    'on %s, a run resumed from its middle equals the unbroken one (%#)',
    async (on, problem, options) => {
      const unbroken = await create(problem, { on, ...options });
      unbroken.setParameter(unbroken.parameters[0].name, 0.7);
      let saving;
      const onProgress = ({ fraction }) => fraction > 0.05 && (saving ??= saveCheckpoint(unbroken));
      await unbroken.advance(undefined, { onProgress });
      const resumed = await resumeSimulation(await saving, { device: unbroken.device });
      expect(resumed.time).toBeGreaterThan(0);
      expect(resumed.time).toBeLessThan(unbroken.time);
      await resumed.advance();
      expect(await everything(resumed)).toEqual(await everything(unbroken));
      expect(resumed.warnings).toEqual(unbroken.warnings);
      for (const simulation of [unbroken, resumed]) simulation.dispose();
    },
  );

  test('it holds its data arrays, and refuses damage anywhere', async () => {
    const problem = `${HEAT.replace('k*u_xx', 'c*u_xx')}data: { c: c.npy }`;
    const simulation = await createSimulation(problem, {
      data: { c: { shape: [2], values: [1, 2] } },
    });
    const bytes = await saveCheckpoint(simulation);
    const resumed = await resumeSimulation(bytes);
    await Promise.all([simulation.advance(), resumed.advance()]);
    expect(await everything(resumed)).toEqual(await everything(simulation));
    for (let k = 0; k < bytes.length; k += 7) {
      await expect(resumeSimulation(bytes.with(k, bytes[k] ^ 1))).rejects.toThrow(/checkpoint/);
      await expect(resumeSimulation(bytes.slice(0, k))).rejects.toThrow(/checkpoint/);
    }
    await expect(resumeSimulation(bytes.with(8, 3))).rejects.toThrow('has format 3');
  });

  test('numbers that JSON lacks survive', async () => {
    const content = {
      limit: Infinity,
      list: [NaN, -Infinity],
      values: Float64Array.of(-0, 1e-320),
    };
    expect(await unseal(await seal(content))).toEqual(content);
  });
});

describe('the command', () => {
  const RUN = 'run wave.yaml --every 5 --out u.npz --out u.csv';
  const SAVING = '--checkpoint c --resume c --checkpoint-every 0.02';

  test('after Ctrl-C and after kill -9, the same command gives the files of an unbroken run', async () => {
    const [whole, broken] = [0, 1].map(() => new Folder({ 'wave.yaml': WAVE }));
    const expected = await whole.json(RUN);

    const first = broken.launch(`${RUN} ${SAVING}`);
    await until(() => broken.has('c'));
    first.kill('SIGINT');
    expect(await first.done).toEqual({
      code: 130,
      stdout: '',
      stderr: expect.stringMatching(/^stopped at t = .*--resume c\n$/),
    });
    expect(await broken.python(`np.load('u.npz')['t'][0]`)).toBe(0);

    const [saved, second] = [broken.bytes('c'), broken.launch(`${RUN} ${SAVING}`)];
    await until(() => !broken.bytes('c').equals(saved));
    second.kill('SIGKILL');
    expect((await second.done).code).toBe('SIGKILL');

    const result = await broken.json(`${RUN} ${SAVING}`);
    expect({ ...result, seconds: 0, backendReason: 0 }).toEqual({
      ...expected,
      seconds: 0,
      backendReason: 0,
    });
    expect(broken.text('u.csv')).toBe(whole.text('u.csv'));
    const arrays = `f = np.load('u.npz')\n[f[name] for name in ('t', 'u', 'u_t')]`;
    expect(await broken.python(arrays)).toEqual(await whole.python(arrays));
  });

  test('a finished run goes on to a later end, and keeps its frames or refuses to lose them', async () => {
    const folder = new QuickFolder({ 'heat.yaml': HEAT });
    const words = 'run heat.yaml --step 2e-4 --every 0.02';
    await folder.ok(`${words} --out whole.csv`);
    await folder.ok(`${words} --out u.csv --end 0.04 --checkpoint c`);
    await folder.ok('run heat.yaml --resume c --out u.csv');
    expect(folder.text('u.csv')).toBe(folder.text('whole.csv'));
    folder.write('c.frames', folder.bytes('c.frames').fill(1, 50, 51));
    expect(await folder.fails(2, 'run heat.yaml --resume c --out u.csv')).toContain('damaged');
    rmSync(folder.path('c.frames'));
    expect(await folder.fails(2, 'run heat.yaml --resume c --out u.csv')).toContain(
      'would be lost',
    );
    expect(folder.text('u.csv')).toBe(folder.text('whole.csv'));
  });

  test('a write that the disk cuts short leaves the last checkpoint intact', async () => {
    const folder = new Folder({ 'heat.yaml': HEAT });
    await folder.ok('run heat.yaml --points 257 --end 0.01 --checkpoint c');
    const good = folder.bytes('c');
    // A limit on the size of files fails a write part of the way, as a full disk does.
    const { code, stderr } = await folder.shell(
      'ulimit -f 2; dqgpu run --resume c --end 0.02 --checkpoint c --checkpoint-every 1e-9',
    );
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/^warning: c: .*intact.\nerror: c: cannot be written/),
    ]);
    expect(folder.list()).toEqual(['c', 'heat.yaml']);
    expect(folder.bytes('c')).toEqual(good);
  });

  test('it refuses to resume as another problem or with other steps', async () => {
    const folder = new QuickFolder({
      'heat.yaml': HEAT,
      'other.yaml': HEAT.replace('k*u_xx', '2*k*u_xx'),
    });
    await folder.ok('run heat.yaml --checkpoint c');
    expect(await folder.fails(2, 'run other.yaml --resume c')).toContain('equations[0] differs');
    expect(await folder.fails(2, 'run --resume c --points 65')).toContain('made with --points 33');
    expect(await folder.fails(2, 'run --resume c --end 0.05')).toContain('beyond the end');
    expect(await folder.fails(2, 'run --resume heat.yaml')).toContain('not a dqgpu checkpoint');
    expect(await folder.fails(2, 'run heat.yaml --resume none')).toContain('no such file');
  });
});
