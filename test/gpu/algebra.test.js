/** Transforms, sums and dot products on both backends, against their definitions. */
import { describe, expect, test } from 'vitest';
import { hartleyPair, periodOf } from '../../src/linalg/transforms.js';
import { largest, solve, using, withSolution } from '../support/solve.js';

const noise = (size, seed) =>
  Float64Array.from({ length: size }, (_, k) => Math.sin(seed + 1.7 * k * k));

/** Runs some work on the algebra of a grid. */
function onGrid(points, where, work) {
  const axes = 'xyz'.slice(0, points.length);
  const problem = withSolution(axes, 'u_t = -u', 'u = exp(-t)', { boundary: undefined });
  return using(problem, { ...where, points }, ({ backend: { algebra } }) => {
    const size = points.reduce((a, b) => a * b);
    const filled = (values) => {
      const array = algebra.create();
      algebra.write(array, values);
      return array;
    };
    return work({ algebra, size, filled });
  });
}

const strideOf = (points, axis) => points.slice(0, axis).reduce((a, b) => a * b, 1);

/** Applies a matrix, given entry by entry, along one axis. */
function along(values, points, axis, entry) {
  const [count, stride] = [points[axis], strideOf(points, axis)];
  return values.map((_, p) => {
    const k = Math.floor(p / stride) % count;
    let total = 0;
    for (let j = 0; j < count; j++) total += entry(k, j) * values[p + (j - k) * stride];
    return total;
  });
}

function hartleyEntry(transform) {
  const { points, extension, scale } = transform;
  return (k, j) => {
    const angle = (2 * Math.PI * j * k) / periodOf(transform);
    const isEnd = j === 0 || j === points - 1;
    if (extension === 'periodic' || isEnd) return scale * (Math.cos(angle) + Math.sin(angle));
    return 2 * scale * (extension === 'even' ? Math.cos(angle) : Math.sin(angle));
  };
}

const misfit = (values, expected) =>
  largest(values.map((value, p) => value - expected[p])) / largest(expected);

describe.each([
  [{ on: 'cpu' }, 1e-12],
  [{ on: 'llvmpipe', tuning: 'blocked' }, 3e-6],
  [{ on: 'llvmpipe', tuning: 'tiled' }, 3e-6],
])('%j', (where, tolerance) => {
  test.each([
    [[360], ['periodic']],
    [[47], ['even']],
    [[7], ['periodic']],
    [
      [45, 22],
      ['periodic', 'odd'],
    ],
    [
      [33, 46],
      ['odd', 'periodic'],
    ],
    [
      [10, 7, 26],
      ['even', undefined, 'even'],
    ],
    [
      [5, 64, 6],
      [undefined, 'periodic', 'periodic'],
    ],
  ])('%j points take the transforms %j', (points, extensions) =>
    onGrid(points, where, async ({ algebra, size, filled }) => {
      const transforms = extensions.map((own, axis) => own && hartleyPair(points[axis], own)[0]);
      // A sine series is 0 at its ends.
      const values = extensions.reduce(
        (own, extension, axis) =>
          extension === 'odd'
            ? along(own, points, axis, (k, j) => Number(k === j && k % (points[axis] - 1) > 0))
            : own,
        noise(size, 1),
      );
      const expected = transforms.reduce(
        (own, transform, axis) =>
          transform ? along(own, points, axis, hartleyEntry(transform)) : own,
        values,
      );
      const [source, target] = [filled(values), algebra.at(1, 0)];
      algebra.transform(transforms, source, target);
      algebra.transform(transforms, source, source);
      for (const array of [target, source])
        expect(misfit(await algebra.read(array), expected)).toBeLessThan(tolerance);
    }),
  );

  test('a dense transform is a product along its axis', () => {
    const points = [9, 18, 5];
    const entry = (k, j) => Math.cos(1 + k + 3 * j * j + k * j);
    const dense = (count) => {
      const head = Array.from({ length: count }, (_, k) => {
        const weights = Float64Array.from({ length: count }, (_, j) => entry(k, j));
        return { start: 0, weights, sum: weights.reduce((a, b) => a + b), slopes: [0, 0] };
      });
      return { kind: 'dense', operator: { points: count, order: 0, head, tail: [] } };
    };
    return onGrid(points, where, async ({ algebra, size, filled }) => {
      const array = filled(noise(size, 2));
      algebra.transform(points.map(dense), array, array);
      const expected = [0, 1, 2].reduce(
        (own, axis) => along(own, points, axis, entry),
        noise(size, 2),
      );
      expect(misfit(await algebra.read(array), expected)).toBeLessThan(tolerance);
    });
  });

  test('sums read modes at their partners, and dot products see only the nodes', () => {
    const points = [10, 7, 6];
    const partner = {
      mirror: (k, count) => (count - k) % count,
      neighbour: (k, count) => Math.min(k ^ 1, count - 1),
    };
    const flipped = (values, flips = []) =>
      flips.reduce(
        (own, flip, axis) =>
          flip ? along(own, points, axis, (k, j) => +(j === partner[flip](k, points[axis]))) : own,
        values,
      );
    const flipsOf = [
      ...[undefined, ['mirror'], [undefined, 'mirror', 'neighbour'], ['neighbour', 'neighbour']],
      ...[undefined, undefined, ['mirror', 'mirror', 'mirror'], undefined, undefined, undefined],
    ];
    return onGrid(points, where, async ({ algebra, size, filled }) => {
      const expected = new Float64Array(size);
      const terms = flipsOf.map((flips, k) => {
        const [values, factor] = [noise(size, k), k % 5 === 4 ? undefined : noise(size, -k)];
        flipped(values, flips).forEach((value, p) => {
          expected[p] += (k - 2.5) * (factor?.[p] ?? 1) * value;
        });
        return { array: filled(values), weight: k - 2.5, factor: factor && filled(factor), flips };
      });
      const target = terms[0].array;
      algebra.combine(target, terms);
      expect(misfit(await algebra.read(target), expected)).toBeLessThan(tolerance);
      const [square] = await algebra.dots([{ a: target, b: target, scale: 0.5 }]);
      const exact = expected.reduce((total, value) => total + (value * value) / 4, 0);
      expect(Math.abs(square / exact - 1)).toBeLessThan(tolerance);
      const [most, blown] = await algebra.largest([target, filled(expected.with(17, NaN))]);
      expect(Math.abs(most / largest(expected) - 1)).toBeLessThan(tolerance);
      expect(blown).toBe(Infinity);
    });
  });

  test('fourier derivatives by the FFT are exact', async () => {
    const problem = withSolution(
      'xy',
      'u_t = u_x + (lap(u) + u_xy)/100',
      'u = 3 + exp(-0.28 pi^2 t) sin(2 pi (x + t) + 4 pi y)',
      { periodic: ['x', 'y'], time: { end: 0.02, tolerance: 1e-7 } },
    );
    const { error } = await solve(problem, { ...where, points: [64, 90], basis: 'fourier' });
    expect(error).toBeLessThan(where.on === 'cpu' ? 1e-7 : 3e-6);
  });
});
