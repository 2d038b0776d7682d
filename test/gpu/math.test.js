import { describe, expect, test } from 'vitest';
import { kernelFor } from '../../src/backend/gpu/kernel.js';
import { mathFor } from '../../src/backend/gpu/math.js';
import { Queue } from '../../src/backend/gpu/queue.js';
import { OPERATIONS } from '../../src/language/operations.js';
import { requestDevice } from '../../src/node/index.js';
import { ADAPTERS, solve, using, withSolution } from '../support/solve.js';

async function onDevice(on, name, pairs) {
  const queue = new Queue(await requestDevice(on), 1);
  const operands = pairs[0].length === 2 ? 'vec4f(pair.x), vec4f(pair.y)' : 'vec4f(pair.x)';
  const code = `${mathFor(`dq_${name}(`)}
    @group(0) @binding(0) var<uniform> unused: vec4f;
    @group(0) @binding(1) var<storage, read_write> pairs: array<vec2f>;
    @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
      let pair = pairs[id.x];
      pairs[id.x].x = dq_${name}(${operands}).x;
    }`;
  const kernel = await kernelFor(queue.device, { code, workgroups: pairs.length });
  const buffer = queue.bufferWith(Float32Array.from(pairs.flatMap(([a, b = 0]) => [a, b])));
  const copy = queue.buffer(buffer.size, GPUBufferUsage.MAP_READ);
  queue.setUniforms([], []);
  queue.dispatch(kernel, [buffer]);
  queue.commands().copyBufferToBuffer(buffer, 0, copy, 0, buffer.size);
  const results = (await queue.readBack(copy)).filter((_, k) => k % 2 === 0);
  queue.dispose();
  return [...results];
}

const spread = (from, to, count = 2001) =>
  Array.from({ length: count }, (_, k) => Math.fround(from + ((to - from) * k) / (count - 1)));
const decades = (from, to) => spread(from, to, 501).map((power) => Math.fround(10 ** power));
const signed = (values) => [...values, ...values.map((value) => -value)];
const singles = (...lists) => lists.flat().map((value) => [value]);
const crossed = (first, second) => first.flatMap((a) => second.map((b) => [a, b]));

const angles = singles(spread(-7, 7), signed(decades(-20, 4.9)));
const wide = singles(spread(-3, 3), signed(decades(-20, 1.9)));
const SAMPLES = {
  sin: angles,
  cos: angles,
  tan: singles(spread(-1.5, 1.5), spread(20, 20.4)),
  asin: singles(spread(-1, 1)),
  acos: singles(spread(-1, 1)),
  atan: singles(spread(-3, 3), signed(decades(-20, 20))),
  atan2: crossed(spread(-2, 2, 41), spread(-3, 3, 41)),
  sinh: wide,
  cosh: wide,
  tanh: singles(wide.flat(), [100, -1e4, 1e30]),
  sech: wide,
  exp: wide,
  log: singles(spread(0.5, 2), decades(-37, 37)),
  sqrt: singles(decades(-30, 30)),
  erf: wide,
  erfc: singles(spread(-4, 9), signed(decades(-20, 0))),
  asinh: singles(spread(-3, 3), signed(decades(-20, 30))),
  cbrt: singles([0], signed(decades(-30, 30))),
  floor: singles(spread(-3, 3, 61)),
  power: [
    ...crossed(decades(-8, 8), spread(-3.3, 3.3, 9)),
    ...crossed(spread(-9, 9, 80), [-3, -2, 0, 1, 2, 3, 4]),
  ],
};

/** J and Y pass through 0 once x is beyond the order, so there the error is held against their envelope. */
function besselScale(name, n, x) {
  const isWave = /[jy]$/.test(name) && Math.abs(x) > Math.max(Math.abs(n), 0.5);
  if (!isWave) return Math.abs(OPERATIONS[name](n, x));
  return Math.hypot(OPERATIONS.besselj(n, Math.abs(x)), OPERATIONS.bessely(n, Math.abs(x)));
}

describe.each(ADAPTERS)('on %s', (on) => {
  test.each(Object.entries(SAMPLES))('%s is good to 4e-7', async (name, pairs) => {
    const results = await onDevice(on, name, pairs);
    const errors = pairs.map((pair, k) => {
      const exact = OPERATIONS[name](...pair);
      const scale = pairs === angles && Math.abs(pair[0]) > 1 ? 1 : Math.abs(exact);
      return results[k] === exact ? 0 : Math.abs(results[k] - exact) / scale;
    });
    expect(Math.max(...errors)).toBeLessThan(4e-7);
  });

  test.each(['besselj', 'bessely', 'besseli', 'besselk'])(
    '%s is good to 5e-7, and to 1e-7 more for each order',
    async (name) => {
      const places = [...spread(0.01, 30, 600), ...decades(-6, /[jy]$/.test(name) ? 4 : 1.9)];
      const pairs = crossed([0, 1, 2, -3, 8, 30], [...places, -1.5, -7]).filter((pair) => {
        const size = Math.abs(OPERATIONS[name](...pair));
        return size > 1e-35 && size < 1e35;
      });
      const results = await onDevice(on, name, pairs);
      const shares = pairs.map(([n, x], k) => {
        const error = Math.abs(results[k] - OPERATIONS[name](n, x)) / besselScale(name, n, x);
        return error / (5e-7 + 1e-7 * Math.abs(n));
      });
      expect(Math.max(...shares)).toBeLessThan(1);
    },
  );

  test.each([
    ['erfc', [[30], [-30], [0], [NaN]]],
    [
      'besselj',
      [
        [0, 0],
        [3, 0],
        [0.5, 1],
        [1, NaN],
      ],
    ],
    [
      'bessely',
      [
        [0, 0],
        [2, 0],
        [0, -1],
      ],
    ],
    [
      'besseli',
      [
        [0, 0],
        [2, 0],
        [1, 200],
      ],
    ],
    [
      'besselk',
      [
        [0, 0],
        [2, 0],
        [0, -1],
        [3, 500],
      ],
    ],
    [
      'power',
      [
        [0, 2],
        [0, 0],
        [0, -1],
        [-2, 0.5],
        [-2, 2],
        [NaN, 1],
      ],
    ],
    ['log', [[0], [-1], [1]]],
    ['exp', [[200], [-200], [NaN]]],
    [
      'max',
      [
        [NaN, 0],
        [1, 2],
      ],
    ],
    ['step', [[NaN], [0], [-1]]],
  ])('%s has the edge cases of float64', async (name, pairs) => {
    expect(await onDevice(on, name, pairs)).toEqual(
      pairs.map((pair) => Math.fround(OPERATIONS[name](...pair))),
    );
  });

  test('a late clock keeps its digits, inside a travelling wave too', async () => {
    const problem = withSolution(
      'x',
      ['u_t = cos(t)', 'v_t = -3 cos(3(x - t))'],
      ['u = sin(t)', 'v = sin(3(x - t))'],
      {
        boundary: undefined,
        time: { start: 1e5, end: 1e5 + 0.2, step: 1e-3 },
      },
    );
    const { error, steps } = await solve(problem, { on, points: 9 });
    expect(steps).toBe(200);
    expect(error).toBeLessThan(3e-6);
  });

  test('a whole exponent that is a parameter takes a negative base', () => {
    const problem = withSolution('x', ['u_t = (x - 2)^p'], ['u = t (x - 2)^p'], {
      boundary: undefined,
      parameters: { p: 2 },
    });
    const nonlinear = { ...problem, equations: ['u_t = (x - 2 + u - u + 1e-30 u)^p'] };
    return using(nonlinear, { on, points: 9, step: 0.05 }, async (simulation) => {
      simulation.setParameter('p', 3);
      await simulation.advance();
      expect((await simulation.errors()).u.max).toBeLessThan(1e-6);
    });
  });
});
