/** A head start on the next batch changes no bit, and a settled step is held. */
import { describe, expect, test, vi } from 'vitest';
import { resumeSimulation, saveCheckpoint } from '../../src/node/index.js';
import { DISC } from '../shape/problems.js';
import { using } from '../support/solve.js';

const reaction = (more) => ({
  domain: { x: [0, 20], y: [0, 20] },
  parameters: { k: 1 },
  equations: 'u_t = lap(u) + k u (1 - u)',
  initial: 'u = 0.2 + 0.1 cos(x) sin(y)',
  boundary: { all: 'u = 0.2' },
  grid: { points: 16 },
  time: { end: 40 },
  ...more,
});

/** The device's own overlap, as hardware has it, or the same for the CPU. */
function overlapOf({ backend, device }) {
  if (!device) return { start() {}, forgetMeasured: () => backend.measured.fill(0) };
  const info = vi.spyOn(device, 'adapterInfo', 'get').mockReturnValue({});
  const overlap = backend.queue.overlap(backend.reportBuffer);
  info.mockRestore();
  return overlap;
}

/** Runs `drive` with so many stages of head start, and gives the result and what was done in vain. */
const outcome = (problem, options, ahead, drive = (simulation) => simulation.advance()) =>
  using(problem, options, async (simulation) => {
    const { backend } = simulation;
    expect(backend.overlap).toBeUndefined();
    const stage = vi.spyOn(backend, 'stage');
    const [report, overlap] = [backend.report.bind(backend), overlapOf(simulation)];
    let reportedAt = 0;
    backend.report = (...given) => {
      reportedAt = stage.mock.calls.length;
      return report(...given);
    };
    overlap.hasRoom = () => stage.mock.calls.length < reportedAt + ahead;
    const [starts, drops] = ['start', 'forgetMeasured'].map((name) => vi.spyOn(overlap, name));
    backend.overlap = overlap;
    await simulation.reset();
    const seen = await drive(simulation);
    return {
      result: { seen, status: simulation.status, u: await simulation.read('u') },
      begun: starts.mock.calls.length,
      dropped: drops.mock.calls.length,
    };
  });

async function compared(problem, options, drive) {
  const [plain, early] = [
    await outcome(problem, options, 0, drive),
    await outcome(problem, options, 12, drive),
  ];
  expect(early.result).toEqual(plain.result);
  return early;
}

describe('a head start changes no bit', () => {
  const onDisc = { ...DISC, equations: 'u_t = lap(u)/10 + k cos(t)', time: { end: 10 } };
  // A linear problem keeps its stable step without a hold, which so small a grid does not get.
  const driven = { equations: 'u_t = lap(u) + k sin(t/10)' };
  test.each([
    ['cpu', 'ssp-rk54', 'auto', driven],
    ['cpu', 'rkc2', 'auto', {}],
    ['cpu', 'auto', 'auto', { boundary: { all: 'u_n = 0.1 sin(t) - u^3' } }],
    ['cpu', 'rk4', 0.1, {}],
    ['cpu', 'ssp-rk43', 'auto', onDisc],
    ['llvmpipe', 'ssp-rk54', 'auto', driven],
  ])('on %s with %s and step: %s', async (on, scheme, step, more) => {
    const { begun, dropped } = await compared(reaction(more), { on, scheme, step });
    expect(begun).toBeGreaterThan(dropped);
    expect(dropped > 0).toBe(step === 'auto');
  });

  test.each(['cpu', 'llvmpipe'])('with reads, edits and an abort on %s', async (on) => {
    const drive = async (simulation) => {
      const reads = [];
      for (const edit of [
        () => simulation.setParameter('k', 1.2),
        () => simulation.write('u', new Float64Array(256).fill(0.5)),
        () => simulation.write('u', []).catch(() => undefined),
        () => undefined,
      ]) {
        const controller = new AbortController();
        simulation.afterBatch = async () => controller.abort();
        await simulation.step(300, controller).catch(() => undefined);
        reads.push(await simulation.read('u'));
        await edit();
      }
      simulation.afterBatch = undefined;
      await simulation.step(100);
      return reads;
    };
    const options = { on, scheme: 'ssp-rk54', step: 0.01 };
    expect(await compared(reaction(), options, drive)).toMatchObject({ begun: 5, dropped: 3 });
  });
});

test.each([
  ['a guard', { equations: 'u_t = lap(u) + k sqrt(u)' }],
  ['a stop', { time: { end: 4, stop: 'max(u) > 5' } }],
  ['an integral in its conditions', { boundary: { all: 'u = integral(u)/1000' } }],
])('a run with %s takes no head start', async (_, more) => {
  const { begun } = await outcome(reaction(more), { step: 0.1, end: 4 }, 12);
  expect(begun).toBe(0);
});

test('a settled step is held in growing batches, which a resumed run repeats', async () => {
  const problem = reaction({
    domain: { x: [0, 64], y: [0, 64] },
    equations: 'u_t = lap(u) + k u (1 - u)/100',
    grid: { points: 64 },
    time: { end: 2000, scheme: 'ssp-rk43' },
  });
  await using(problem, {}, async (simulation) => {
    const batches = [];
    let [steps, saving] = [0];
    simulation.afterBatch = async () => {
      const { status } = simulation;
      batches.push({ count: status.steps - steps, step: status.step?.size });
      steps = status.steps;
      if (steps > 300) saving ??= saveCheckpoint(simulation);
    };
    await simulation.step(420);
    const held = batches.slice(-3, -1);
    expect(new Set(held.map(({ step }) => step)).size).toBe(1);
    expect(held.every(({ count }, k) => count > (held[k - 1]?.count ?? 32))).toBe(true);

    const resumed = await resumeSimulation(await saving);
    await resumed.step(420 - resumed.status.steps);
    expect(resumed.status).toEqual(simulation.status);
    expect(await resumed.read('u')).toEqual(await simulation.read('u'));
    resumed.dispose();
  });
});
