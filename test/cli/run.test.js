import { describe, expect, test } from 'vitest';
import { slowTest } from '../support/slow.js';
import { Folder, HEAT, heatAt } from './folder.js';

/** Loaded ahead of the command, it changes what Dawn gives. */
const hook = (body) => `
  import { createRequire } from 'node:module';
  const dawn = await import(createRequire(process.argv[1]).resolve('webgpu'));
  const { GPU, GPUAdapter } = dawn.globals;
  ${body}`;
const NO_ADAPTER = hook('GPU.prototype.requestAdapter = async () => null;');
const withHook = (folder, text) => {
  folder.write('hook.mjs', text);
  return { NODE_OPTIONS: `--import=${folder.path('hook.mjs')}` };
};

describe('the contract', () => {
  test.each(['llvmpipe', 'swiftshader'])(
    'the JSON of a run on %s, and no noise',
    async (adapter) => {
      const folder = new Folder({ 'heat.yaml': HEAT });
      const words = 'run heat.yaml --backend gpu --set k=1/2 --probe 0.3 --probe 1/3 --json';
      const { stdout, stderr } = await folder.ok(words, { DQGPU_ADAPTER: adapter });
      expect(stderr).toBe('');
      const result = JSON.parse(stdout);
      expect(result).toMatchObject({
        ...{
          backend: 'gpu',
          precision: 'f32',
          kernel: 'banded',
          points: [33],
          t: 0.1,
          warnings: [],
        },
        adapter: expect.stringMatching(new RegExp(adapter, 'i')),
        seconds: { setup: expect.any(Number), stepping: expect.any(Number) },
        probes: [0.3, 1 / 3].map((x) => ({
          at: [x],
          values: { u: expect.closeTo(heatAt(x, 0.1, 0.5), 4) },
        })),
      });
      expect(result.evaluations).toBeGreaterThan(result.steps);
      expect(result.errors.u.max).toBeLessThan(1e-5);
      expect(result.errors.u.rms).toBeLessThan(result.errors.u.max);
      expect(result).not.toHaveProperty('eigenvalues');
    },
  );

  test('each flag takes effect', async () => {
    const flags =
      '--backend cpu --kernel dense --points 9,11 --basis quintic --scheme rk4 --step 0.01 --end 0.05';
    const result = await new Folder().json(`run heat-2d-sine ${flags} --probe -0.5,0.5`);
    expect(result).toMatchObject({
      backend: 'cpu',
      precision: 'f64',
      kernel: 'dense',
      points: [9, 11],
    });
    expect(result).toMatchObject({ scheme: 'rk4', t: 0.05, steps: 5, evaluations: 20 });
    expect(result.probes[0].values.u).toBeCloseTo(-Math.exp(-0.05), 2);
    expect(result).not.toHaveProperty('adapter');
  });

  test('a steady problem has eigenvalues, or errors and probes', async () => {
    const folder = new Folder({
      'bvp.yaml':
        'domain: {x: [0, 1]}\nequations: u_xx = u\nexact: u = exp(x)\nboundary: {all: exact}',
    });
    const modes = await folder.json('run cantilever-modes');
    expect(modes).toMatchObject({ backend: 'cpu', precision: 'f64', points: [21], warnings: [] });
    expect(modes.eigenvalues[0]).toEqual({ re: expect.closeTo(3.516015 ** 2, 4), im: 0 });
    expect(modes).not.toHaveProperty('t');
    const solution = await folder.json('run bvp.yaml --points 13 --probe 0.4');
    expect(solution.probes).toEqual([
      { at: [0.4], values: { u: expect.closeTo(Math.exp(0.4), 10) } },
    ]);
    expect(solution.errors.u.max).toBeLessThan(1e-11);
    expect(solution).not.toHaveProperty('eigenvalues');
  });

  test('the summary says what ran, and gives integrals; the problem may come through a pipe', async () => {
    const folder = new Folder({ 'heat.yaml': `${HEAT}diagnostics: { mass: u }` });
    const { stdout } = await folder.shell('cat heat.yaml | dqgpu run -');
    expect(stdout).toMatch(
      /^accuracy +good: the error is about \S+ of the variation \(u ± \S+\)\ncpu +CPU \(.+\), f64/,
    );
    const [, value, initial] = /integral +mass = (\S+), from (\S+):/.exec(stdout).map(Number);
    expect(initial).toBeCloseTo(2 / Math.PI, 5);
    expect(value).toBeCloseTo((2 / Math.PI) * heatAt(0.5, 0.1), 5);
  });

  test('progress is drawn on a terminal only', async () => {
    const folder = new Folder({ 'heat.yaml': HEAT });
    const terminal = await folder.shell('script -qec "dqgpu run heat.yaml --json > out" /dev/null');
    expect(terminal.stdout).toMatch(/░+ \d+% {2}t = /);
    expect(JSON.parse(folder.text('out')).t).toBe(0.1);
  });
});

describe('failure', () => {
  test.each([
    ['k*u_xx', 'k*u_xx +* u', 'p.yaml:5:19: expected a number'],
    ['k*u_xx', 'kk*u_xx', 'p.yaml:5:11: unknown name "kk"'],
    ['time:', 'tiem:', 'p.yaml:10:1: unknown key "tiem"; did you mean "time"?'],
    ['all: u = 0', 'xmin: u = 0', /p\.yaml:8:\d+: .*xmax/],
    ['points: 33', 'points: 2', /p\.yaml:9:17: .*points/],
  ])('exit 2 names the place when %s becomes %s', async (from, to, message) => {
    const folder = new Folder({ 'p.yaml': HEAT.replace(from, to) });
    expect(await folder.fails(2, 'run p.yaml --json')).toMatch(message);
  });

  test.each([
    ['run heat.yaml --pionts 9', 'did you mean "--points"?'],
    ['run heat.yaml --points', '--points needs a value'],
    ['run heat.yaml --points 8.5', '--points: points must be a whole number'],
    ['run heat.yaml --backend cuda', '--backend: unknown backend "cuda"'],
    ['run heat.yaml --set K=2', '--set: unknown parameter "K"'],
    ['run heat.yaml --probe 2', '--probe: x = 2 is outside the domain'],
    ['run heat.yaml --probe k/2', '--probe: give a number in place of "k"'],
    ['run heat-2d-sine --points 100000 --backend gpu', '--points: '],
    ['run heat-2d-sin', 'did you mean heat-2d-sine?'],
    [
      'run cantilever-modes --backend gpu',
      '--backend gpu: a problem without "time" is solved on the CPU',
    ],
    ['run cantilever-modes --every 1', '--every: '],
    ['run .', 'it is a folder'],
    ['heat.yaml', 'dqgpu run heat.yaml'],
  ])('exit 2: %s', async (words, message) => {
    expect(await new Folder({ 'heat.yaml': HEAT }).fails(2, words)).toContain(message);
  });

  test('exit 3 names the field and the time of a blow-up, or a singular problem', async () => {
    const folder = new Folder({
      'up.yaml':
        'domain: {x: [0, 1]}\nperiodic: x\nequations: w_t = w^2\ninitial: w = 2\ngrid: {points: 8}\ntime: {end: 1}',
      'free.yaml': 'domain: {x: [0, 1]}\nequations: u_xx = 1\nboundary: {all: u_x = 0}',
    });
    const [, time] = /w blew up at t = ([\d.]+)/.exec(
      await folder.fails(3, 'run up.yaml --json --out w.npz'),
    );
    expect(Number(time)).toBeCloseTo(0.5, 3);
    expect(await folder.fails(3, 'run free.yaml')).toContain('singular');
    expect(folder.list()).toEqual(['free.yaml', 'up.yaml']);
  });

  test('exit 4 without an adapter: gpu never means the CPU', async () => {
    const folder = new Folder({ 'heat.yaml': HEAT });
    const env = withHook(folder, NO_ADAPTER);
    expect(await folder.fails(4, 'run heat.yaml --backend gpu', env)).toContain(
      'no WebGPU adapter',
    );
    expect(await folder.run('doctor', env)).toMatchObject({
      code: 4,
      stdout: expect.stringContaining('libegl1'),
    });
  });

  slowTest('exit 4 when the device is lost, and the last checkpoint still serves', async () => {
    const folder = new Folder({ 'heat.yaml': HEAT });
    const loses = hook(`
      const { existsSync } = await import('node:fs');
      const request = GPUAdapter.prototype.requestDevice;
      GPUAdapter.prototype.requestDevice = async function (options) {
        const device = await request.call(this, options);
        setInterval(() => existsSync('c') && device.destroy(), 5).unref();
        return device;
      };`);
    const words =
      'run heat.yaml --backend gpu --step 1e-6 --end 100 --checkpoint c --checkpoint-every 0.01';
    expect(await folder.fails(4, words, withHook(folder, loses))).toContain('device was lost');
    const { errors, t } = await folder.json('run --resume c --backend cpu --end 0.02');
    expect(t).toBe(0.02);
    expect(errors.u.max).toBeLessThan(1e-5);
  });
});
