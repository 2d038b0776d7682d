import fc from 'fast-check';
import { expect, it } from 'vitest';
import { addNormals, plainNormals } from '../../src/backend/cpu/noise.js';
import { simdNormals } from '../../src/backend/cpu/simd/normals.js';

const distance = (a, b) => Math.max(...b.map((value, k) => Math.abs(value - a[k])));
const word = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const key = fc.tuple(word, word);
const plainly = (own, first, count) =>
  Array.from({ length: count }, (_, k) => [...plainNormals(own, first + k)]).flat();

it("SIMD gives the normal numbers that JavaScript's log, sin and cos give", () => {
  const normalsFrom = simdNormals();
  const agrees = fc.property(key, word, (own, first) => {
    const drawn = normalsFrom(own, first);
    expect(distance(drawn, plainly(own, first, drawn.length / 2))).toBeLessThan(1e-14);
  });
  fc.assert(agrees, { seed: 1, numRuns: 200 });
});

it('each line starts on a counter of its own, whatever the size of the grid', () => {
  const [lineLength, lines] = [fc.integer({ min: 1, max: 600 }), fc.integer({ min: 1, max: 9 })];
  const isInOrder = fc.property(key, lineLength, lines, (own, length, count) => {
    const values = new Float64Array(length * count).fill(1);
    addNormals(values, length, own, 2);
    const pairs = Math.ceil(length / 2);
    const expected = Array.from({ length: count }, (_, line) =>
      plainly(own, line * pairs, pairs).slice(0, length),
    ).flat();
    expect(
      distance(
        values,
        expected.map((normal) => 1 + 2 * normal),
      ),
    ).toBeLessThan(3e-14);
  });
  fc.assert(isInOrder, { seed: 1, numRuns: 100 });
});
