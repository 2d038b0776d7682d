import { describe, expect, it, vi } from 'vitest';
import { threefry } from '../../src/linalg/threefry.js';
import { resumeSimulation, saveCheckpoint, solve as solveAny } from '../../src/node/index.js';
import { ADAPTERS, distance, solve, using } from '../support/solve.js';
import { checkSpectrum, checkVariance, mean, samples } from './statistics.js';

it("Threefry gives Random123's known answers", () => {
  const words = (key, ...counter) => [...threefry(key, ...counter, new Uint32Array(2))];
  expect(words([0, 0], 0, 0)).toEqual([0x6b200159, 0x99ba4efe]);
  expect(words([-1, -1], -1, -1)).toEqual([0x1cb996fc, 0xbb002be7]);
  expect(words([0x13198a2e, 0x03707344], 0x243f6a88, 0x85a308d3)).toEqual([0xc4923a9c, 0x483df7a0]);
});

// Each bound is four standard errors, and the seeds are fixed.
describe('the statistics of noise', () => {
  it("give the stochastic heat equation's spectrum", () => checkSpectrum(1600, 16));

  it('give its variance between walls', () => checkVariance(2000, 9));

  it('give geometric noise its mean in both senses', async () => {
    // With cells of volume 4, each node has the strength 0.8.
    const growth = (noise) =>
      solve(
        samples(64, 512, 128, {
          ...{ equations: 'u_t = 0.1 u + 1.6 u noise()', initial: 'u = 1' },
          time: { end: 1, step: 0.02, noise },
        }),
      );
    const [ito, stratonovich] = [
      (await growth()).fields.u,
      (await growth('stratonovich')).fields.u,
    ];
    const error = Math.sqrt((Math.exp(0.64) - 1) / ito.length);
    expect(Math.abs(mean(ito) / Math.exp(0.1) - 1)).toBeLessThan(4 * error);
    expect(Math.abs(mean(stratonovich) / Math.exp(0.42) - 1)).toBeLessThan(4 * error);
    ito.forEach((u, node) => expect(stratonovich[node] / u).toBeCloseTo(Math.exp(0.32), 4));
  });

  // Feller's process, fed too weakly to keep it off 0, has the mean s t and the variance s t²/2.
  it('keep the mean of a root that reaches 0', async () => {
    const { fields } = await solve(
      samples(32, 128, 128, {
        equations: 'u_t = 0.1 + sqrt(u) noise()',
        time: { end: 1, step: 0.004 },
      }),
    );
    expect(Math.abs(mean(fields.u) - 0.1)).toBeLessThan((4 * Math.sqrt(0.05)) / 64);
    expect(mean(fields.u.map((u) => (u - 0.1) ** 2)) / 0.05).toBeCloseTo(1, 0);
    expect(Math.min(...fields.u)).toBeGreaterThan(0);
  });

  it('make each use independent, unless it is one definition', async () => {
    const { fields } = await solve(
      samples(64, 64, 64, {
        define: { xi: 'noise()' },
        equations: ['a_t = xi', 'b_t = a xi', 'c_t = noise()'],
        initial: ['a = 0', 'b = 0', 'c = 0'],
        time: { end: 1, step: 0.1 },
      }),
    );
    // Itô's integral of W dW.
    fields.a.forEach((a, node) => expect(fields.b[node]).toBeCloseTo((a * a - 1) / 2, 10));
    expect(Math.abs(mean(fields.a.map((a, node) => a * fields.c[node])))).toBeLessThan(4 / 64);
    expect(Math.abs(mean(fields.c.map((c) => c ** 4)) - 3)).toBeLessThan((4 * Math.sqrt(96)) / 64);
  });

  it("scale by a sphere's own volumes", async () => {
    const ball = {
      ...{ coordinates: 'spherical', domain: { r: [0, 2], theta: [0, 'pi'] } },
      ...{ equations: 'u_t = noise()', initial: 'u = 0', outputs: { squares: 'integral(u^2)' } },
      ...{ grid: { points: 65 }, time: { end: 1, step: 1 } },
    };
    // Each cell adds t to the integral of u².
    const { values } = await solveAny(ball, { backend: 'cpu', estimate: false });
    expect(Math.abs(values.squares / 63.5 ** 2 - 1)).toBeLessThan((4 * Math.SQRT2) / 64);
  });

  it('in a flux keep the mass, and are without drift in the mean', async () => {
    const { fields } = await solve(
      samples(2000, 8, 8, {
        ...{ equations: 'u_t = dx(0.5 u noise())', initial: 'u = 2 + cos(pi x/2)' },
        time: { end: 1, step: 0.05 },
      }),
    );
    expect(mean(fields.u.subarray(0, 8))).toBeCloseTo(2, 12);
    const crests = fields.u.filter((_, node) => node % 4 === 0);
    expect(Math.abs(mean(crests) - 3)).toBeLessThan((4 * 1.9) / Math.sqrt(crests.length));
  });
});

describe('the path', () => {
  const noisy = {
    domain: { x: [0, 1], y: [0, 1] },
    equations: 'u_t = 0.01 lap(u) + u - u^3 + 0.01 u noise() + 0.001 dx(noise())',
    ...{ initial: 'u = cos(pi x)/2', boundary: { all: 'u_n = 0' }, seed: 7 },
    ...{ grid: { points: [19, 10] }, time: { end: 0.5 } },
  };
  const short = { end: 0.1 };
  const unbroken = solve(noisy, short);

  it.each(ADAPTERS)('is the same on %s as on the CPU', async (on) => {
    expect(distance(await solve(noisy, { ...short, on }), await unbroken)).toBeLessThan(1e-5);
  });

  it('is the same under other schemes, and differs with the seed', async () => {
    for (const scheme of ['rkc2', 'etdrk4'])
      expect(distance(await solve(noisy, { ...short, scheme }), await unbroken)).toBeLessThan(1e-3);
    expect(distance(await solve(noisy, { ...short, seed: 8 }), await unbroken)).toBeGreaterThan(
      0.1,
    );
  });

  it('is the same after rejected steps, and after a resume within an interval', () =>
    using(noisy, { end: 0.0431 }, async (simulation) => {
      await simulation.step(3);
      const report = vi.spyOn(simulation.backend, 'report');
      for (let k = 0; k < 5; k++)
        report.mockResolvedValueOnce({ sizes: [Infinity], measured: [0], monitored: [] });
      await simulation.advance();
      expect(simulation.status.evaluations).toBeGreaterThan(5 * simulation.status.steps);
      const resumed = await resumeSimulation(await saveCheckpoint(simulation), short);
      await resumed.advance();
      const fields = { u: await resumed.read('u') };
      resumed.dispose();
      expect(distance({ fields }, await unbroken)).toBeLessThan(1e-7);
    }));

  it('is checked on its own grid, and the verdict says so', async () => {
    const { estimate, verdict, points } = await solveAny(noisy, { ...short, backend: 'cpu' });
    expect(estimate).toMatchObject({ points, converged: true, norm: 'mean', noise: { seed: 7 } });
    expect(estimate.relative).toBeGreaterThan(1e-5);
    expect(verdict).toMatch(/one random path \(seed 7\).*grid is not checked.*many seeds/);
  });

  it.each([
    [{ equations: 'u_t = lap(u) + noise()^2' }, /can only be a factor/],
    [{ equations: 'u_t = lap(u) + u_x noise()' }, /not their derivatives/],
    [{ initial: 'u = noise()' }, /random\(\) gives a number for each point/],
    [{ boundary: { all: 'u = noise()' } }, /only in an equation with a time derivative/],
    [{ time: { end: 1, scheme: 'radau' } }, /radau cannot take noise/],
    [{ time: { end: 1, stop: 'steady' } }, /never becomes steady/],
    [{ equations: 'u_t = lap(u)', time: { end: 1, noise: 'ito' } }, /no equation has that/],
  ])('refuses %j', (changes, message) =>
    expect(solve({ ...noisy, ...changes })).rejects.toThrow(message),
  );
});
