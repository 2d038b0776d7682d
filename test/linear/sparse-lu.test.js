import { expect, test } from 'vitest';
import { costOf, dissect } from '../../src/linalg/dissection.ts';
import { uniformRandom } from '../../src/linalg/random.ts';
import { difference, largest } from '../../src/linalg/rows.ts';
import { multiply, RowBuilder } from '../../src/linalg/sparse.ts';
import { factorSparse } from '../../src/linalg/sparse-lu.ts';

/** Convection and diffusion on the nodes of a cube that `keeps` picks, in rows of very different sizes. */
function lattice(count, axes, keeps = () => true) {
  const nodes = Array.from({ length: count ** axes }, (_, i) =>
    Array.from({ length: axes }, (_, axis) => Math.floor(i / count ** axis) % count),
  ).filter(keeps);
  const index = new Map(nodes.map((at, i) => [`${at}`, i]));
  const builder = new RowBuilder(nodes.length + 1);
  const rows = nodes.map((at, i) => {
    at.forEach((x, axis) =>
      [0, -9, 30, -21, 1].forEach((weight, k) => {
        const j = index.get(`${at.with(axis, x + k - 2)}`);
        if (j !== undefined) builder.add(j, weight * 10 ** (i % 9));
      }),
    );
    return builder.take();
  });
  return { rows, places: nodes[0].map((_, axis) => nodes.map((at) => at[axis])) };
}

function errorOf({ rows, places }) {
  const exact = Float64Array.from(rows, (_, i) => uniformRandom(1, 0, i));
  const solve = factorSparse(rows, dissect(rows, places));
  return largest(difference(solve(multiply(rows, exact)), exact));
}

test.each([
  ['one node', 1, 2],
  ['a line', 200, 1],
  ['a ring', 60, 2, ([x, y]) => Math.abs(Math.hypot(x - 30, y - 30) - 20) < 9],
  ['two islands', 30, 2, ([x]) => Math.abs(x - 15) > 3],
  ['a cube', 11, 3],
])('%s is solved to rounding', (_, count, axes, keeps) => {
  expect(errorOf(lattice(count, axes, keeps))).toBeLessThan(1e-11);
});

test('an unknown with no place may have a full row and no diagonal', () => {
  const { rows, places } = lattice(20, 2);
  const bordered = rows.map(({ columns, weights }) => ({
    ...{ start: 0, columns: Int32Array.of(...columns, rows.length) },
    weights: Float64Array.of(...weights, largest(weights)),
  }));
  bordered.push({ start: 0, weights: new Float64Array(rows.length).fill(1) });
  expect(errorOf({ rows: bordered, places: places.map((along) => [...along, NaN]) })).toBeLessThan(
    1e-11,
  );
});

test('the work on a square grows as the cube of its side', () => {
  const [small, large] = [50, 100]
    .map((count) => lattice(count, 2))
    .map(({ rows, places }) => costOf(dissect(rows, places)));
  expect(large.work / small.work).toBeLessThan(10);
});
