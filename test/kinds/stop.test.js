import { describe, expect, it } from 'vitest';
import { resumeSimulation, saveCheckpoint, solve as solveAny } from '../../src/node/index.js';
import { solve, using } from '../support/solve.js';

const cooling = (stop, time) => ({
  ...{ domain: { x: [0, 1] }, equations: 'u_t = u_xx', initial: 'u = sin(pi x)' },
  ...{ boundary: { all: 'u = 0' }, grid: { points: 40 } },
  time: { end: 5, stop, ...time },
});
const HALF_LIFE = Math.LN2 / Math.PI ** 2;

describe('a stop by an inequality', () => {
  it.each([
    ['ssp-rk54', 'cpu'],
    ['ssp-rk54', 'llvmpipe'],
    ['rkc2', 'cpu'],
    ['radau', 'cpu'],
    ['etdrk4', 'cpu'],
  ])('comes at its closed form under %s on %s', async (scheme, on) => {
    const { time, stopped } = await solve(cooling('integral(u) < 1/pi', { scheme }), { on });
    expect(stopped).toBe(true);
    expect(Math.abs(time / HALF_LIFE - 1)).toBeLessThan(scheme === 'rkc2' ? 3e-5 : 3e-6);
  });

  // The peak lies between two nodes, where the nearer is 8e-4 lower.
  it.each([
    ['max(u) < 0.5', 1],
    ['min(-u) > -0.5 or t > 1', 1],
    ['integral(u) < 1 and max(abs(u_t)) < pi^2/4', 2],
    ['not integral(u_n, xmin) < -pi/8', 3],
  ])('takes %s', async (stop, lives) => {
    const { time } = await solve(cooling(stop, { scheme: 'radau' }));
    expect(Math.abs(time / (lives * HALF_LIFE) - 1)).toBeLessThan(3e-5);
  });

  it('is found within a given step, to the order of the scheme', async () => {
    const decay = { ...cooling('max(u) < 0.1'), equations: 'u_t = -u', initial: 'u = 1' };
    const errorWith = async (step) =>
      (await solve({ ...decay, boundary: undefined }, { step, scheme: 'rk4', tolerance: 1e-9 }))
        .time - Math.LN10;
    expect(Math.log2((await errorWith(0.2)) / (await errorWith(0.1)))).toBeGreaterThan(3.8);
  });

  it('sees a short spell in a slowly growing oscillation', async () => {
    const { time } = await solve({
      ...cooling('max(u) > 1.99', { end: 1000 }),
      ...{
        equations: 'u_tt = -u + 0.02 cos(t)',
        initial: ['u = 0', 'u_t = 0'],
        boundary: undefined,
      },
      grid: { points: 5 },
    });
    // u = t sin(t)/100 first passes it near its crest at 64.5π.
    expect((time * Math.sin(time)) / 100).toBeCloseTo(1.99, 3);
    expect(Math.abs(time - 64.5 * Math.PI)).toBeLessThan(0.3);
  });

  it('holds through a checkpoint, until the state is changed', () =>
    using(cooling('max(u) < 0.5'), {}, async (simulation) => {
      await simulation.advance();
      const { time } = simulation;
      const resumed = await resumeSimulation(await saveCheckpoint(simulation));
      await resumed.step(5);
      expect([resumed.time, resumed.status.stopped]).toEqual([time, true]);
      await resumed.write(
        'u',
        (await resumed.read('u')).map((u) => 2 * u),
      );
      await resumed.advance();
      expect(resumed.time).toBeCloseTo(2 * HALF_LIFE, 4);
      resumed.dispose();
    }));

  it('has an estimate of its time, and says when it never came or came at once', async () => {
    const run = (stop) => solveAny(cooling(stop), { backend: 'cpu', points: 9 });
    const { t, estimate } = await run('integral(u) < 1/pi');
    expect(estimate.stopTime / Math.abs(t - HALF_LIFE)).toBeGreaterThan(0.5);
    expect(estimate.stopTime / Math.abs(t - HALF_LIFE)).toBeLessThan(5);
    expect((await run('max(u) > 2')).warnings.join()).toMatch(/did not hold by the end/);
    expect(await run('max(u) < 2')).toMatchObject({ t: 0, stopped: true });
  });

  it.each([
    ['u < 0.5', /a value at each point.*max\(u\)/],
    ['0.5', /expected "steady", or an inequality/],
    ['max(u_tt) < 1', /cannot use u_tt/],
  ])('refuses %s', (stop, message) => expect(solve(cooling(stop))).rejects.toThrow(message));
});

describe('stop: steady', () => {
  const wall = {
    ...{ domain: { x: [0, 0.2] }, equations: 'T_t = 5e-7 T_xx', initial: 'T = 293' },
    ...{ exact: 'T = 303 - 50 x', grid: { points: 17 }, time: { end: 1e7, stop: 'steady' } },
    boundary: { all: 'exact' },
  };
  const slowest = 0.04 / (5e-7 * Math.PI ** 2);

  it.each(['cpu', 'llvmpipe'])(
    'ends soon after a wall in SI units has settled on %s',
    async (on) => {
      const { time, error } = await solve(wall, { on });
      expect(error).toBeLessThan(1e-3);
      expect(time / slowest).toBeLessThan(25);
    },
  );

  it('waits for a source that comes late, and does not take an oscillation for rest', async () => {
    const late = { ...wall, boundary: { xmin: 'T = 293 + 10 step(t - 1e6)', xmax: 'T = 293' } };
    expect((await solve(late)).time).toBeGreaterThan(1e6 + 8 * slowest);
    const swing = { equations: 'u_tt = -u', initial: ['u = 1', 'u_t = 0'], boundary: undefined };
    expect((await solve({ ...cooling('steady', { end: 200 }), ...swing })).stopped).toBeUndefined();
  });
});
