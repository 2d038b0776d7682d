/** What can be counted of the kernels that hardware runs: threads, dispatches and shaders. */
import { afterAll, describe, expect, test, vi } from 'vitest';
import { hartleyPair } from '../../src/linalg/transforms.js';
import { openDevice } from '../../src/node/adapters.js';
import { distance, largest, solve, using } from '../support/solve.js';

const decay = (axes, more) => ({
  domain: Object.fromEntries([...axes].map((name) => [name, [0, 20]])),
  equations: ['u_t = -u'],
  initial: ['u = random()'],
  time: { end: 0.004, step: 0.002, scheme: 'rk4' },
  ...more,
});

describe('tiled kernels', () => {
  test.each([
    ['with one dispatch for each axis', 'swiftshader', [24, 9], 4],
    ['in passes, if a line is too long for a workgroup', 'llvmpipe', [4608], 6],
  ])('transform there and back %s', (_, on, points, dispatches) =>
    using(
      decay('xy'.slice(0, points.length)),
      { on, points, tuning: 'tiled' },
      async ({ backend: { algebra, queue } }) => {
        const pairs = points.map((count) => hartleyPair(count, count === 9 ? 'even' : 'periodic'));
        const array = algebra.at(0, 0);
        const before = await algebra.read(array);
        const dispatch = vi.spyOn(queue, 'dispatch');
        for (const way of [0, 1])
          algebra.transform(
            pairs.map((pair) => pair[way]),
            array,
            array,
          );
        const pipelines = new Set(dispatch.mock.calls.map(([{ pipeline }]) => pipeline));
        expect([dispatch.mock.calls.length, pipelines.size]).toEqual([dispatches, dispatches / 2]);
        const after = await algebra.read(array);
        expect(largest(after.map((value, k) => value - before[k]))).toBeLessThan(1e-6);
      },
    ),
  );

  test('sum more dot products than one readback holds, in several workgroups', () =>
    using(
      decay('xy'),
      { on: 'llvmpipe', points: [70, 65], tuning: 'tiled' },
      async ({ backend: { algebra } }) => {
        const array = algebra.at(0, 0);
        const values = await algebra.read(array);
        const square = values.reduce((sum, value) => sum + value * value, 0);
        const dots = await algebra.dots(
          Array.from({ length: 70 }, (_, k) => ({ a: array, b: array, scale: k + 1 })),
        );
        expect(largest(dots.map((dot, k) => dot / (k + 1) ** 2 / square - 1))).toBeLessThan(3e-7);
        expect(await algebra.largest([array])).toEqual([largest(values)]);
      },
    ));
});

describe('a product on a few lines', async () => {
  const device = await openDevice(['llvmpipe']);
  afterAll(() => device.destroy());

  test('has 64 threads in a workgroup', async () => {
    const modules = vi.spyOn(device, 'createShaderModule');
    const problem = decay('x', { equations: ['u_t = u_xx'], boundary: { all: 'u_n = 1' } });
    const options = { points: 67, kernel: 'dense' };
    const result = await solve(problem, { ...options, backend: 'gpu', device, tuning: 'tiled' });
    expect(distance(result, await solve(problem, options))).toBeLessThan(2e-6);
    const threads = modules.mock.calls.flatMap(([{ code }]) => {
      const sizes = /WIDTH = (\d+)u;\s+const HEIGHT = (\d+)u/.exec(code);
      return sizes ? sizes[1] * sizes[2] : [];
    });
    expect(threads).toEqual([64]);
  });
});
