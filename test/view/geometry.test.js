import fc from 'fast-check';
import { mat4, vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { ArrayField, FieldPlot, History } from '../../src/view/index.ts';
import { chordOf, draggedSlice, rayThrough, sliceHit } from '../../src/view/picking.ts';
import { ticksOf } from '../../src/view/ticks.ts';

const share = fc.integer({ min: 0, max: 1000 }).map((k) => k / 1000);
const check = (...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 4, numRuns: 100 });
const axisOf = (name, nodes) => ({ name, from: nodes[0], to: nodes.at(-1), nodes });
const even = (count, to = 1) => Array.from({ length: count }, (_, k) => (to * k) / (count - 1));

test('a plane is reproduced between nodes, however they are spaced', async () => {
  const x = axisOf(
    'x',
    even(9).map((s) => (1 - Math.cos(Math.PI * s)) / 2),
  );
  const y = axisOf('y', [0, 0.01, 0.02, 0.5, 0.9, 1]);
  const field = new ArrayField(
    'u',
    [x, y],
    y.nodes.flatMap((b) => x.nodes.map((a) => 3 * a - b)),
  );
  await check(share, share, async (a, b) => {
    expect((await field.valuesAt([[a, b]]))[0]).toBeCloseTo(3 * a - b, 7);
  });
});

test('a periodic axis closes on its first node', async () => {
  const nodes = even(33, 2 * Math.PI).slice(0, -1);
  const field = new ArrayField(
    'u',
    [{ name: 'x', from: 0, to: 2 * Math.PI, nodes, periodic: true }],
    nodes.map(Math.sin),
  );
  await check(share, async (s) => {
    expect((await field.valuesAt([[2 * Math.PI * s]]))[0]).toBeCloseTo(
      Math.sin(2 * Math.PI * s),
      4,
    );
  });
});

test('a history keeps the last span of time, from uneven records, long after its rows wrap', async () => {
  const x = axisOf('x', even(5));
  const source = new ArrayField('u', [x]);
  const history = new History(source, 1);
  let time = 0;
  for (let k = 0; k < 1500; k++) {
    time += k % 3 ? 1e-4 : 0.01;
    source.set(x.nodes.map((node) => node + time));
    await history.record(time);
  }
  expect([history.axes[1].from, history.axes[1].to]).toEqual([time - 1, expect.closeTo(time, 12)]);
  await check(share, share, async (a, ago) => {
    expect((await history.valuesAt([[a, time - ago]]))[0]).toBeCloseTo(a + time - ago, 9);
  });
  expect((await history.summary()).min).toBeCloseTo(time - 1, 1.5);
});

test('a plot has the shape of its domain, a range even for a constant, and refuses a wrong kind', async () => {
  const field = new ArrayField(
    'u',
    [axisOf('x', even(4, 8)), axisOf('y', even(4, 2))],
    Array(16).fill(5),
  );
  const plot = new FieldPlot(field, { kind: 'surface', height: 0.1 });
  await plot.update();
  expect(plot.cube.scale.toArray()).toEqual([1, 0.25, 0.1]);
  expect(plot.range).toEqual([4.5, 5.5]);
  expect(() => new FieldPlot(field, { kind: 'volume' })).toThrow(/2-D field is drawn as map or/);
  expect(() => field.set([1])).toThrow(/needs 16 values/);
});

test('the ray under a projected point meets it, and a dragged slice follows the ray', async () => {
  const lens = mat4.perspectiveZO([], 0.6, 1.3, 0.1, 20);
  const toClip = mat4.multiply([], lens, mat4.lookAt([], [3, -2, 2.5], [0.5, 0.5, 0.5], [0, 0, 1]));
  const rayAt = (point) => rayThrough(toClip, ...vec3.transformMat4([], point, toClip).slice(0, 2));
  const inside = share.map((s) => 0.05 + 0.9 * s);
  await check(inside, inside, inside, inside, async (x, y, z, moved) => {
    const hit = sliceHit(rayAt([x, y, z]), [0, 1, z]);
    expect(hit).toEqual({ axis: 2, point: [x, y, z].map((value) => expect.closeTo(value, 8)) });
    expect(draggedSlice(rayAt([x, y, moved]), 2, hit.point)).toBeCloseTo(moved, 8);
  });
  expect(chordOf(rayAt([3, 3, 0]))).toBeUndefined();
});

test('tick labels, with their note, give the values that they stand at', async () => {
  const digits = (text) => text.replace(/[⁰¹²³⁴⁵⁶⁷⁸⁹]/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'.indexOf(digit));
  const numberIn = (text) => Number(digits(text).replace(/[−⁻]/, '-').replace(' ', ''));
  const power = (min, max) => fc.integer({ min, max }).map((k) => 10 ** (k / 3));
  await check(share, power(-40, 40), power(-25, 3), async (s, size, fraction) => {
    const [low, span] = [(2 * s - 1) * size, size * fraction];
    const { ticks, note } = ticksOf([low, low + span], 5);
    const [, scale = '0', offset = '0'] = /^(?:×10(\S+))? ?(.+)?$/.exec(note);
    expect(ticks.length).toBeGreaterThanOrEqual(3);
    for (const { value, label } of ticks) {
      expect(label.length).toBeLessThan(9);
      const read = numberIn(label) * 10 ** numberIn(scale) + numberIn(offset);
      expect(Math.abs(read - value)).toBeLessThan(1e-4 * span);
      expect(Math.abs(value - low - span / 2)).toBeLessThan(0.501 * span);
    }
  });
});
