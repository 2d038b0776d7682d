/** The fused stage and the kernels round it, against the plain loops that run without WebAssembly. */
import { afterEach, expect, test, vi } from 'vitest';
import { difference, largest } from '../../src/linalg/rows.js';
import { create } from '../support/solve.js';

afterEach(() => vi.unstubAllGlobals());

const problemOf = (axes, equations, more) => ({
  domain: Object.fromEntries([...axes].map((name) => [name, [0, 4]])),
  parameters: { a: 0.7 },
  equations,
  initial: [`u = 2 + sin(${[...axes].join(' + ')})`, 'v = cos(x)'],
  boundary: { all: ['u_n = 0.1', 'v = cos(x)'] },
  time: { end: 1 },
  ...more,
});

const ARITHMETIC = [
  'u_t = lap(u) - a*u^3/(1 + v^2) + max(v, 0)*sin(t) + cos(x*y)',
  'v_t = lap(v) + v_y - abs(v)*sin(y) + x*sqrt(u) - u^-2 + min(u, v) - integral(u)/9',
];
const CASES = {
  'one axis': [problemOf('x', ['u_t = u_xx - u*v', 'v_t = v_xx + u_x']), [1001]],
  'odd lines': [problemOf('xy', ARITHMETIC), [45, 31]],
  'three axes': [problemOf('xyz', ARITHMETIC), [12, 11, 10]],
  'rates that SIMD lacks': [
    problemOf('xy', ['u_t = div(u*grad(u))', 'v_t = lap(v) + exp(-u)']),
    [36, 33],
  ],
  'a shape': [
    problemOf('xy', ['u_t = lap(u)', 'v_t = lap(v) + u'], {
      shape: { rim: '(x - 2)^2 + (y - 2)^2 < 3' },
    }),
    [40, 40],
  ],
};

const accumulator = { register: 3, feed: 0, keep: 0, ofIncrement: 0.5, ofRate: 1e-6 };
const COMMANDS = [
  { source: 0, target: 1, differences: [], accumulator },
  {
    source: 1,
    target: 2,
    differences: [{ register: 0, weight: 0.3 }],
    addend: { register: 3, weight: 2 },
  },
  // Register 70 lies outside the arena.
  { source: 2, target: 70, differences: [] },
  { source: 70, target: 4, differences: [] },
  {
    source: 4,
    target: 1,
    differences: [0, 1, 2].map((register) => ({ register, weight: 0.1 + register / 7 })),
    accumulator: { ...accumulator, feed: 0.2, keep: 0.9, isMeasured: true },
  },
];

async function afterCommands(problem, points, spoil = () => {}) {
  const simulation = await create(problem, { points, scheme: 'rk4', step: 1e-7 });
  const { backend } = simulation;
  for (const command of COMMANDS) {
    backend.impose(command.source, 0.5);
    if (command.accumulator?.isMeasured) spoil(backend.register(3));
    backend.stage({ time: 0.5, rate: 1e-6, ...command });
  }
  const { measured } = await backend.report(1, 0.5);
  const states = [await backend.read(1, 0), await backend.read(1, 1)];
  const isFused = backend.workspace.stage !== undefined;
  simulation.dispose();
  return { measured, states, isFused };
}

test.each(Object.keys(CASES))('with %s, stages and their measure are the same', async (name) => {
  const fused = await afterCommands(...CASES[name]);
  vi.stubGlobal('WebAssembly', undefined);
  const plain = await afterCommands(...CASES[name]);
  expect([fused.isFused, plain.isFused]).toEqual([true, false]);
  plain.states.forEach((values, state) => {
    expect(largest(difference(fused.states[state], values))).toBeLessThan(1e-13 * largest(values));
    expect(fused.measured[state] / plain.measured[state]).toBeCloseTo(1, 8);
  });
});

test('the measure takes a NaN at an evolved node as infinite, and leaves out the others', async () => {
  const { measured } = await afterCommands(...CASES['odd lines'], ([u, v]) => {
    u[45 * 7 + 44] = NaN;
    for (const node of [3, 45 * 7, 45 * 7 + 44, 45 * 30 + 2]) v[node] = NaN;
  });
  expect(measured[0]).toBe(Infinity);
  expect(measured[1]).toBeLessThan(1);
});
