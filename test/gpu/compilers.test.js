/** Compilers that refuse a shader, or that rewrite its arithmetic. */
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { checkHabits } from '../../src/cli/habits.js';
import { tune } from '../../src/backend/gpu/tuning.js';
import { kernelFor } from '../../src/backend/gpu/kernel.js';
import { openDevice } from '../../src/node/adapters.js';
import { DeviceError } from '../../src/node/index.js';
import { NODE } from '../../src/node/platform.js';
import { startSimulation } from '../../src/api/checkpoint.js';
import { using, withSolution } from '../support/solve.js';

/** A device of its own, whose shaders pass through `rewrite`. */
async function deviceThat(rewrite = (code) => code) {
  const device = await openDevice(['llvmpipe']);
  onTestFinished(() => device.destroy());
  const create = device.createShaderModule.bind(device);
  device.createShaderModule = ({ code }) => create({ code: rewrite(code) });
  return device;
}

const spoiling = (pattern) => (code) => (pattern.test(code) ? `${code}\nnonsense` : code);

describe('a shader that does not compile', () => {
  test.each([
    ['module', 'fn main() { let a = missing; }', /missing/],
    ['pipeline', '@compute @workgroup_size(100000) fn main() {}', /workgroup/],
  ])('as a %s is a DeviceError of one line', async (_, code, reason) => {
    const error = await kernelFor(await deviceThat(), { code, workgroups: 1 }).catch((e) => e);
    expect(error).toBeInstanceOf(DeviceError);
    expect(error.message).toMatch(/^a shader did not compile on this device: .*$/);
    expect(error.message).toMatch(reason);
  });

  const long = withSolution('xy', 'u_t = -u', 'u = exp(-t)', {
    boundary: undefined,
    diagnostics: { mass: 'u' },
    grid: { points: 96 },
    time: { end: 100, step: 1e-4 },
  });

  test.each([
    ['the stage', /add_without_bias/],
    ['the integrals', /read_write> sums/],
  ])('for %s sends auto to the CPU, and stops gpu', async (_, pattern) => {
    const device = await deviceThat(spoiling(pattern));
    const platform = { ...NODE, requestDevice: async () => device };
    const start = (backend) => startSimulation(long, { backend, tuning: 'blocked' }, platform);
    const simulation = await start('auto');
    simulation.dispose();
    const reason = expect.stringContaining('a shader did not compile');
    expect(simulation.info).toMatchObject({ backend: 'cpu', backendReason: reason });
    expect(simulation.warnings).toEqual([reason]);
    await expect(start('gpu')).rejects.toThrow(DeviceError);
  });

  test('for the other family leaves tuning with the first', async () => {
    let refuses = false;
    const device = await deviceThat((code) => (refuses ? 'nonsense' : code));
    const problem = withSolution('x', 'u_t = -u_x', 'u = x - t');
    await using(problem, { backend: 'gpu', device, points: 17 }, async ({ backend }) => {
      refuses = true;
      const store = { set: vi.fn() };
      await tune(backend, 1e12, store, 'key');
      expect(store.set).toHaveBeenCalledWith('key', 'blocked');
    });
  });
});

describe('the habits of a compiler', () => {
  const failuresWith = async (rewrite) =>
    (await checkHabits(await deviceThat(rewrite))).filter(({ passed }) => !passed);

  /** The two rewrites by which fast math loses a nudge. The software adapters make neither. */
  const fastMath = (code) =>
    code
      .replace(/select\((\w+), vec4f\(\), \1 == vec4f\(\)\)/g, '$1')
      .replace(
        /let (\w+) = (\w+) \+ (.*);(?:\s*\/\/.*)*\s*return (\w+) \+ \1;/,
        'return ($4 + $3) + $2;',
      );

  test('all hold under fast math', async () => {
    expect(await failuresWith(fastMath)).toEqual([]);
  });

  test('a compiler that sees through the fences is reported', async () => {
    const unfenced = (code) =>
      code
        .replace('select(nudged, fence(nudged), is_finite(nudged))', 'nudged')
        .replace('= less_quarter_turns(x, k)', '= x - k * (PI / 2)');
    expect(await failuresWith((code) => fastMath(unfenced(code)))).toMatchObject([
      { name: 'rounding', report: expect.stringContaining('freeze') },
      { name: 'functions', report: expect.stringContaining('lose digits') },
    ]);
  });

  test('a NaN that is assumed away is reported', async () => {
    const blind = (code) => code.replace('vec4u(0x7fc00000u), condition', 'vec4u(), condition');
    expect(await failuresWith(blind)).toMatchObject([{ name: 'NaN' }]);
  });
});
