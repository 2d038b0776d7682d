/** What complex fields, noise and an integral add to the cost of a stage. */
import type { Solvers } from './ours.js';
import { atMost, duration, type Row, times } from './table.js';
import { race } from './timing.js';

const POINTS = 512;

const square = {
  domain: { x: [0, 1], y: [0, 1] },
  boundary: { all: 'u_n = 0' },
  initial: 'u = cos(pi x) cos(pi y)/2',
  time: { end: 1 },
};
const PHASE = 'u_t = 1e-4 lap(u) + u - u^3';

/** Each problem, and the same in real fields without the feature. */
const PAIRS = {
  'Ginzburg-Landau in a complex field, against two real ones': [
    {
      ...square,
      complex: ['u'],
      equations: 'u_t = u + 1e-4 (1 + 2i) lap(u) - (1 - 0.5i) abs(u)^2 u',
    },
    {
      ...square,
      equations: [
        'u_t = u + 1e-4 (lap(u) - 2 lap(v)) - (u^2 + v^2) (u + 0.5 v)',
        'v_t = v + 1e-4 (lap(v) + 2 lap(u)) - (u^2 + v^2) (v - 0.5 u)',
      ],
      initial: [square.initial, 'v = 0'],
      boundary: { all: ['u_n = 0', 'v_n = 0'] },
    },
  ],
  'Allen-Cahn with additive noise, against none': [
    { ...square, equations: `${PHASE} + 1e-4 noise()` },
    { ...square, equations: PHASE },
  ],
  "Allen-Cahn with multiplicative noise in Itô's sense, against none": [
    { ...square, equations: `${PHASE} + 1e-4 u noise()` },
    { ...square, equations: PHASE },
  ],
  'Allen-Cahn with an integral, against none': [
    { ...square, equations: `${PHASE} - integral(u - u^3)` },
    { ...square, equations: PHASE },
  ],
};

export async function complexAndNoise(solvers: Solvers): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, problems] of Object.entries(PAIRS)) {
    for (const backend of ['gpu', 'cpu'] as const) {
      const timers = [];
      for (const problem of problems)
        timers.push(await solvers.stageTimer(problem, { points: POINTS, backend }));
      const [ours, plain] = await race(timers, backend === 'gpu' ? 9 : 3);
      const measure = `Stage at 512² of ${name}${backend === 'cpu' ? ', on the CPU' : ''}`;
      const detail = `${duration(ours)} against ${duration(plain)}`;
      rows.push(
        name.includes('integral')
          ? { measure, result: times(ours / plain), detail }
          : atMost(measure, ours / plain, 1.3, detail),
      );
      solvers.dispose();
    }
  }
  return rows;
}
