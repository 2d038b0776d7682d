// What the page works out of a problem's text and of a painting, without a browser.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refinements } from '../../demos/playground/checking/refine.ts';
import { pointsForNewAxis } from '../../demos/playground/edits.ts';
import { freshKey, keysFor } from '../../demos/playground/files/placing.ts';
import { patchAll } from '../../demos/playground/patch.ts';
import { stroke, withoutThinParts } from '../../demos/playground/shaping/mask.ts';
import { sketchOf } from '../../demos/playground/shaping/sketch.ts';
import { solve } from '../../src/index.js';
import { openSource } from '../../src/model/source.js';

describe('refining', () => {
  const ROD =
    'domain: { x: [0, 1] }\nequations: u_t = u_xx\ninitial: exact\nboundary: { all: u = 0 }\nexact: u = exp(-9 pi^2 t) sin(3 pi x)\n';
  const STEADY =
    'domain: { x: [0, 1] }\nequations: u_xx = -81 sin(9x)\nboundary: { all: exact }\nexact: u = sin(9x)\n';

  test.each([
    ['given points', `${ROD}grid: 13\ntime: 0.01`],
    ['a free grid', `${ROD}time: 0.01`],
    ['a loose tolerance', `${ROD}grid: { points: 65 }\ntime: { end: 0.01, tolerance: 1e-2 }`],
    ['a long given step', `${ROD}time: { end: 0.01, step: 0.005, scheme: radau }`],
    ['a steady problem', `${STEADY}grid: { points: 9 }`],
  ])('cuts the true error of %s', async (_, text) => {
    const before = await solve(text, { backend: 'cpu' });
    const edits = refinements(openSource(text), before.points, { ...before, precision: 'f64' });
    const after = await solve(patchAll(text, edits), { backend: 'cpu' });
    expect(after.errors.u.max).toBeLessThan(before.errors.u.max / 2);
  });

  test('is not offered where it cannot help', () => {
    const offered = (more, estimate, precision = 'f64') =>
      refinements(openSource(`${ROD}time: 1\n${more}`), [33], { estimate, precision });
    expect(offered('', { relative: 1e-6, converged: true }, 'f32')).toEqual([]);
    expect(offered('grid: { accuracy: 1e-9 }', { relative: 1e-6, converged: false })).toEqual([]);
    expect(offered('', { relative: 0.1, converged: false, noise: {} })).toEqual([]);
  });
});

test('a third axis on 128 points gives 32, and a count that was typed with it stays', () => {
  const text = (axes, points) =>
    openSource(
      `domain: { ${[...axes].map((name) => `${name}: [0, 1]`)} }\nequations: u_t = 0\ninitial: u = x\ngrid: { points: ${points} }\ntime: 1`,
    );
  expect(pointsForNewAxis(text('xyz', 128), text('xy', 128))).toEqual({
    given: 128,
    fewer: 32,
    axes: 3,
  });
  expect(pointsForNewAxis(text('xyz', 513), text('xy', 513)).fewer).toBe(65);
  expect(pointsForNewAxis(text('xyz', 100), text('xy', 128))).toBeUndefined();
  expect(pointsForNewAxis(text('xyz', 24), text('xy', 24))).toBeUndefined();
});

test('a dropped file never takes the place of one of several others', () => {
  const inline = '"data:text/csv;base64,AAAA"';
  const [one, two] = [
    `data: { k: ${inline} }`,
    `data: { k: ${inline}, q: ${inline}, w: lab/a.csv }`,
  ];
  expect(['q.csv', 'a.csv', 'new.csv'].map((file) => keysFor(two, file, true))).toEqual([
    ['q'],
    ['w'],
    [],
  ]);
  expect([true, false].map((isAlone) => keysFor(one, 'new.csv', isAlone))).toEqual([['k'], []]);
  expect([keysFor(one, 'k.npy', true), freshKey(one, 'k.npy')]).toEqual([[], 'k2']);
});

describe('a painting', () => {
  const blank = (value) => ({ width: 60, height: 40, pixels: new Uint8Array(2400).fill(value) });
  const area = ({ pixels }) => pixels.reduce((a, b) => a + b, 0);

  test('loses its scratches, and keeps the box and a wide hole', () => {
    const mask = blank(1);
    stroke(mask, [10, 8], [50, 8], 1, 0);
    expect(withoutThinParts(mask, 4).pixels).toEqual(blank(1).pixels);
    stroke(mask, [30, 24], [30, 24], 7, 0);
    expect(Math.abs(2400 - area(withoutThinParts(mask, 3)) - Math.PI * 49)).toBeLessThan(15);
  });

  test('is left with no neck: a disc fits round every pixel that stays', () => {
    const point = fc.tuple(fc.nat(59), fc.nat(39));
    const strokes = fc.array(fc.tuple(point, point, fc.integer({ min: 1, max: 9 }), fc.nat(1)), {
      maxLength: 6,
    });
    const disc = [-3, -2, -1, 0, 1, 2, 3].flatMap((x, _, all) =>
      all.filter((y) => x * x + y * y <= 9).map((y) => [x, y]),
    );
    const hasNoNeck = (list) => {
      const mask = blank(0);
      for (const own of list) stroke(mask, ...own);
      const { pixels } = withoutThinParts(mask, 3);
      const isIn = (x, y) => x >= 0 && x < 60 && pixels[60 * y + x] === 1;
      const fits = (x, y) => disc.every(([dx, dy]) => isIn(x + dx, y + dy));
      return pixels.every((own, k) => {
        const [x, y] = [k % 60, Math.floor(k / 60)];
        const isCorner = Math.min(x, 59 - x) <= 6 && Math.min(y, 39 - y) <= 6;
        return !own || isCorner || disc.some(([dx, dy]) => fits(x + dx, y + dy));
      });
    };
    fc.assert(fc.property(strokes, hasNoNeck), { seed: 16, numRuns: 30 });
  });

  test.each([
    ['', '[129, 65]'],
    ['grid: { points: auto }', '[129, 65]'],
    ['grid: { points: 25 }', '[129, 65]'],
    ['grid: { points: [97, 49] }', undefined],
    ['grid: { accuracy: 1e-2 }', 'auto'],
  ])('gives a steady problem with "%s" the points %s, which do not see its pixels', (grid, own) => {
    const text = `domain: { x: [0, 2], y: [0, 1] }\nequations: lap(u) = 1\nboundary: { all: u = 0 }\n${grid}`;
    const running = grid.includes('97') ? [97, 49] : [25, 25];
    expect(sketchOf(openSource(text), running).points).toBe(own);
  });

  test('suggests no slip for a flow, no flux for what it carries, and refuses a line', () => {
    const flow = `domain: { x: [0, 1], y: [0, 1] }
periodic: [x, y]
equations: [u_t = lap(u) - p_x, v_t = lap(v) - p_y, u_x + v_y = 0, c_t + u c_x = lap(c)]
initial: [u = 1, v = 0, c = x]
time: 1`;
    expect(sketchOf(openSource(flow), [65, 65]).conditions).toBe('u = 0, v = 0, c_n = 0');
    expect(() => sketchOf(openSource('beam: { ends: SS, modes: 1 }'), [9])).toThrow(/two axes/);
  });
});
