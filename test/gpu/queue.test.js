/** What the queue launches and submits, and what it says when memory runs out. */
import { afterEach, describe, expect, test, vi } from 'vitest';
import { kernelFor } from '../../src/backend/gpu/kernel.js';
import { Pacer } from '../../src/backend/gpu/pacing.js';
import { Queue } from '../../src/backend/gpu/queue.js';
import { DISPATCH_WIDTH } from '../../src/backend/gpu/wgsl.js';
import { DeviceError, InputError, requestDevice } from '../../src/node/index.js';
import { create, galleryText, using } from '../support/solve.js';

const BRUSSELATOR = galleryText('brusselator-turing');
const SMALL = { on: 'llvmpipe', points: 40, scheme: 'ssp-rk54' };

afterEach(() => vi.restoreAllMocks());

describe('pacing, on a made-up clock', () => {
  /** Gives the stages in each submit, and how long the device stood idle after its first wait. */
  async function paced({ stage, host, stages, kind = 'hardware' }) {
    let [clock, free, unsent, idle] = [0, 0, 0, 0];
    const [pacer, submits, pending] = [new Pacer(kind, () => clock), [], []];
    for (let k = 0; k < stages; k++) {
      pacer.add(1);
      [clock, unsent] = [clock + host, unsent + 1];
      const due = pacer.afterStage();
      if (!due) continue;
      if (k > stages / 4) idle += Math.max(0, clock - free);
      free = Math.max(free, clock) + unsent * stage;
      submits.push(unsent);
      unsent = 0;
      if (due !== 'close') continue;
      const done = new Promise((resolve) => pending.push([free + 2, resolve]));
      let isWaiting = true;
      pacer.close(done).then(() => (isWaiting = false));
      for (await new Promise(setImmediate); isWaiting; await new Promise(setImmediate)) {
        const [time, resolve] = pending.shift();
        clock = Math.max(clock, time);
        resolve();
      }
      expect(free - clock).toBeLessThanOrEqual(Math.max(50, 2 * stage));
    }
    return { submits, idle };
  }

  test.each([
    [0.03, 20_000],
    [1, 1000],
    [200, 20],
  ])('a device with stages of %s ms neither starves nor is held long', async (stage, stages) => {
    const { submits, idle } = await paced({ stage, host: 0.01, stages });
    expect(submits[0]).toBe(1);
    expect(Math.max(...submits)).toBeLessThanOrEqual(Math.max(1, Math.min(64, 25 / stage)));
    expect(idle).toBe(0);
  });

  test('a software adapter gets few submits, of one length', async () => {
    const { submits } = await paced({ stage: 0.1, host: 0.01, stages: 10_000, kind: 'software' });
    expect(submits.length).toBeLessThan(30);
    for (const stages of submits.slice(-10)) expect(Math.abs(stages - 500)).toBeLessThan(20);
  });
});

test.each([33_153, 70_001])('%s workgroups run once each, and few more', async (workgroups) => {
  const device = await requestDevice('llvmpipe');
  const code = `@group(0) @binding(0) var<uniform> unused: vec4f;
    @group(0) @binding(1) var<storage, read_write> runs: array<f32>;
    @compute @workgroup_size(1) fn main(@builtin(workgroup_id) id: vec3u) {
      runs[id.y * ${DISPATCH_WIDTH} + id.x] += 1;
    }`;
  const queue = new Queue(device, 1);
  const buffer = queue.buffer(8 * workgroups);
  queue.dispatch(await kernelFor(device, { code, workgroups }), [buffer]);
  const runs = await queue.readParts(buffer, [0], buffer.size);
  queue.dispose();
  expect(runs.subarray(0, workgroups).every((count) => count === 1)).toBe(true);
  expect(runs.reduce((a, b) => a + b)).toBeLessThan(1.01 * workgroups);
});

test.each([
  ['mirrored stages', { points: 70 }],
  ['transforms and sums', { scheme: 'etdrk4', tuning: 'tiled' }],
])('dispatches in ranges give the very same result: %s', async (_, options) => {
  const submit = vi.spyOn(await requestDevice('llvmpipe'), 'createCommandEncoder');
  const run = (mostWork) =>
    using(BRUSSELATOR, { ...SMALL, ...options }, async (simulation) => {
      simulation.backend.queue.mostWork = mostWork;
      submit.mockClear();
      await simulation.step(2);
      return { submits: submit.mock.calls.length, u: await simulation.read('u') };
    });
  const [whole, split] = [await run(Infinity), await run(2 ** 17)];
  expect(split.u).toEqual(whole.u);
  expect(split.submits).toBeGreaterThan(3 * whole.submits);
});

describe('a refused allocation', () => {
  /** From now on the device answers `method` as one with no room does: with an invalid object, and later an error. */
  async function refuse(method) {
    const device = await requestDevice('llvmpipe');
    const [make, push, pop] = [method, 'pushErrorScope', 'popErrorScope'].map((name) =>
      device[name].bind(device),
    );
    const scopes = [];
    vi.spyOn(device, 'pushErrorScope').mockImplementation((filter) => {
      scopes.push({ filter });
      push(filter);
    });
    vi.spyOn(device, 'popErrorScope').mockImplementation(() => {
      const [{ error }, real] = [scopes.pop(), pop()];
      return error ? Promise.resolve(error) : real;
    });
    vi.spyOn(device, method).mockImplementation((descriptor) => {
      scopes.findLast(({ filter }) => filter === 'out-of-memory').error = { message: 'no room' };
      const made = make(descriptor);
      made.destroy();
      return made;
    });
  }
  const REFUSAL = /too little free memory: it refused \d+ (bytes|MiB) beyond the \d+/;

  test('at set-up is a fault of the grid', async () => {
    await refuse('createBuffer');
    const error = await create(BRUSSELATOR, SMALL).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(REFUSAL);
  });

  test.each([
    ['a copy to read', 'createBuffer', {}, (simulation) => simulation.read('u')],
    ['a texture', 'createTexture', {}, (simulation) => simulation.texture('u')],
    ['a mirror', 'createTexture', { points: 70 }, (simulation) => simulation.step(3)],
    ['the arrays of a solve', 'createBuffer', { scheme: 'esdirk4' }, (own) => own.step()],
  ])('of %s is not a lost device', (_, method, options, use) =>
    using(BRUSSELATOR, { ...SMALL, ...options }, async (simulation) => {
      await refuse(method);
      const error = await use(simulation).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(DeviceError);
      expect(error.message).toMatch(REFUSAL);
    }),
  );
});
