import { expect, test } from 'vitest';
import { slowTest } from '../support/slow.js';
import { HEAT } from './folder.js';
import { QuickFolder } from './in-process.js';

const last = ({ levels }) => levels.at(-1);
const causes = ({ floors }) => floors.map(({ cause }) => cause);
const WAVE = `domain: { x: [0, 2*pi] }
periodic: x
equations: u_t = -u_x
initial: u = sin(x - t)
exact: u = sin(x - t)
grid: { points: 64 }
time: { end: 1, tolerance: 1e-10 }`;

test("cubic is of fourth order, and Richardson's estimate finds the true errors", async () => {
  const folder = new QuickFolder({
    'known.yaml': WAVE,
    'unknown.yaml': WAVE.replace(/^exact.*/m, ''),
  });
  const [known, estimated] = [
    await folder.json('converge known.yaml'),
    await folder.json('converge unknown.yaml'),
  ];
  expect([known.against, estimated.against]).toEqual(['exact', 'richardson']);
  expect(known.levels.map(({ points }) => points[0])).toEqual([16, 32, 64, 128]);
  for (const study of [known, estimated]) {
    expect(last(study).orders.u).toBeCloseTo(4, 1);
    expect(study.floors).toEqual([]);
  }
  known.levels.forEach(({ errors }, k) =>
    expect(estimated.levels[k].errors.u / errors.u).toBeCloseTo(1, 1),
  );
});

slowTest('the estimate holds on grids that share no nodes, in two dimensions', async () => {
  const problem = (exact) => `domain: { x: [0, 1], y: [0, 2] }
define: { U: exp(-13*t)*sin(3*x + 2*y) }
equations: u_t = lap(u)
initial: u = U
boundary: { all: u = U }
time: { end: 0.01, tolerance: 1e-9 }
${exact}`;
  const folder = new QuickFolder({
    'known.yaml': problem('exact: u = U'),
    'unknown.yaml': problem(''),
  });
  const words = '--basis polynomial --points 6,7 --levels 3';
  const [known, estimated] = [
    await folder.json(`converge known.yaml ${words}`),
    await folder.json(`converge unknown.yaml ${words}`),
  ];
  for (const k of [0, 1])
    expect(estimated.levels[k].errors.u / known.levels[k].errors.u).toBeCloseTo(1, 0);
});

slowTest('it says when the time step, or the rounding of f32, is the floor', async () => {
  const folder = new QuickFolder({ 'heat.yaml': HEAT });
  const stepped = await folder.ok('converge heat.yaml --scheme rkc2 --step 0.01');
  expect(stepped.stdout).toMatch(
    /points +u +order +seconds\n9 .*\n17 .*\n33 .*\n65 .*\nThe time step is the floor/,
  );
  const rounded = await folder.json(
    'converge heat.yaml --backend gpu --points 65 --levels 2 --scheme rk4 --step 1e-5 --end 0.001',
  );
  expect([rounded.precision, ...causes(rounded)]).toEqual(['f32', 'f32 rounding']);
});

test('eigenvalues converge until rounding takes over', async () => {
  const study = await new QuickFolder().json('converge cantilever-modes');
  const errors = study.levels.map(({ errors }) => errors['eigenvalue 4']);
  expect(errors[3]).toBeLessThan(1e-6 * errors[0]);
  expect(causes(study)).toEqual(['f64 rounding']);
});

test('a level that blows up ends the study, and the others are still shown', async () => {
  const { code, stdout, stderr } = await new QuickFolder({ 'heat.yaml': HEAT }).run(
    'converge heat.yaml --scheme rk4 --step 1e-3',
  );
  expect(code).toBe(3);
  expect(stdout).toMatch(/\n9 .*\n17 .*\n$/);
  expect(stderr).toMatch(/33 points: u blew up.*stability limit/);
});
