/** The few passes of a stage: how many there are, and that sharing them changes nothing. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { counterOn } from '../../bench/counting.js';
import { openNullDevice } from '../../bench/null-device.js';
import { BOXES } from '../../bench/problems.js';
import { blocksOf } from '../../src/backend/gpu/boundary/blocks.js';
import { elimination } from '../../src/backend/gpu/boundary/solving.js';
import { ADAPTERS, distance, solve, using } from '../support/solve.js';

const box = (axes, boundary, more) => ({
  domain: Object.fromEntries([...axes].map((name) => [name, [0, 9]])),
  equations: 'u_t = lap(u)',
  initial: 'u = random()',
  boundary,
  time: { end: 0.002, step: 0.001, scheme: 'rk4' },
  ...more,
});

/** Their ends are solved for along each axis in turn, so the order shows where faces meet. */
const SOLVED = {
  'a plane': box(
    'xy',
    { all: 'u_n + 2u = x - y + t', ymax: 'u = x' },
    { grid: { basis: 'modified-cubic', points: [150, 171] } },
  ),
  'a plane with values, solves and slopes': box(
    'xy',
    { all: 'u_n + u = 1 + t', xmin: 'u = y' },
    { grid: { basis: ['modified-cubic', 'cubic'], points: [45, 140] } },
  ),
  'a box': box(
    'xyz',
    { all: 'u_n + u = z + t', zmin: 'u = x y' },
    { grid: { basis: 'modified-cubic', points: [47, 12, 41] } },
  ),
};

describe('a stage takes at most two dispatches', async () => {
  const device = await openNullDevice();
  const count = counterOn(device);
  const insulated = box('xy', { all: 'u_n = 0' }, { equations: 'u_t = div((1 + u^2) grad(u))' });

  test.each(Object.entries({ ...BOXES, ...SOLVED, 'a flux between insulated walls': insulated }))(
    '%s',
    (_, problem) =>
      using(problem, { backend: 'gpu', device, tuning: 'tiled' }, async ({ backend }) => {
        const accumulator = { register: 2, feed: 0, keep: 1, ofIncrement: 0, ofRate: 1 };
        const { dispatches } = await count(async () => {
          const measured = backend.options.needs.usesAccumulator && {
            accumulator: { ...accumulator, isMeasured: true },
          };
          backend.stage({ time: 0, source: 0, target: 1, rate: 1, differences: [], ...measured });
          backend.impose(1, 0);
        });
        expect([1, 2]).toContain(dispatches);
      }),
  );
});

describe.each(Object.entries(SOLVED))('the boundary of %s in one dispatch', (_, problem) => {
  const oracle = solve(problem);

  test.each(ADAPTERS)('agrees with float64 on %s', async (on) => {
    expect(distance(await solve(problem, { on }), await oracle)).toBeLessThan(2e-6);
  });
});

test('each node within a rim is in just one block of the boundary', () => {
  const axis = fc.tuple(fc.integer({ min: 1, max: 24 }), fc.integer({ min: 0, max: 5 }));
  const property = fc.property(fc.tuple(axis, axis, axis), (axes) => {
    const [shape, depths] = [0, 1].map((k) => axes.map((pair) => pair[k]));
    const nodesOf = ({ start, size }) =>
      Array.from({ length: size[0] * size[1] * size[2] }, (_, k) =>
        [k % size[0], Math.floor(k / size[0]) % size[1], Math.floor(k / size[0] / size[1])].map(
          (offset, along) => start[along] + offset,
        ),
      );
    const wanted = nodesOf({ start: [0, 0, 0], size: shape }).filter((node) =>
      node.some((place, along) => place < 2 * depths[along]),
    );
    const listed = (nodes) => nodes.map(String).sort().join(' ');
    expect(listed(blocksOf(shape, depths).flatMap(nodesOf))).toBe(listed(wanted));
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('written-out elimination solves a system whose rows are in any order', () => {
  const systems = fc.integer({ min: 1, max: 6 }).chain((size) => {
    const numbers = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: size, maxLength: size });
    const order = fc.shuffledSubarray([...Array(size).keys()], { minLength: size });
    return fc.tuple(fc.array(numbers, { minLength: size, maxLength: size }), numbers, order);
  });
  const property = fc.property(systems, ([matrix, solution, order]) => {
    const system = order.map((i) => {
      const row = matrix[i].with(i, 100);
      return [...row, row.reduce((total, entry, j) => total + entry * solution[j], 0)];
    });
    // These statements read the same in JavaScript.
    new Function('system', 'abs', elimination(order.length))(system, Math.abs);
    solution.forEach((value, i) => expect(system[i].at(-1)).toBeCloseTo(value, 12));
  });
  fc.assert(property, { seed: 1 });
});

test.each(['blocked', 'tiled'])('a %s stage measures what it would have stored', (tuning) => {
  const problem = box('xy', { all: 'u = 5' }, { time: { end: 1 }, grid: { points: [37, 22] } });
  return using(problem, { on: 'llvmpipe', tuning }, async ({ backend }) => {
    const accumulator = { register: 2, feed: 0, keep: 0, ofIncrement: 0, ofRate: 0.5 };
    const stage = { time: 0, source: 0, target: 1, rate: 0, differences: [] };
    backend.stage({ ...stage, accumulator });
    backend.measure([{ register: 2, weight: 1 }]);
    const apart = await backend.report(0, 0);
    backend.stage({ ...stage, accumulator: { ...accumulator, isMeasured: true } });
    expect(apart.measured[0]).toBeGreaterThan(1);
    expect((await backend.report(0, 0)).measured).toEqual(apart.measured);
  });
});
