import fc from 'fast-check';
import { EigenvalueDecomposition, inverse, Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { roundingError, SINGULAR } from '../../src/linalg/conditioning.ts';
import { smallestEigenvalues } from '../../src/linalg/eigen.ts';
import { factorByElements } from '../../src/linalg/frontal.ts';
import { factor } from '../../src/linalg/lu.ts';
import { trimmed } from '../../src/linalg/rows.ts';
import { mismatch, SEEDED } from './tools.js';

function randomMatrix(rows, columns, seed) {
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  return Matrix.rand(rows, columns, { random });
}

const asRows = (matrix) => matrix.to2DArray().map((row) => trimmed(Float64Array.from(row)));
const seeds = fc.integer({ min: 1000, max: 1e9 });
const rounding = (matrix) => roundingError(asRows(matrix), factor(asRows(matrix)));

test('LU agrees with ml-matrix at every size and bandwidth', () => {
  const sizes = fc.integer({ min: 1, max: 160 });
  fc.assert(
    fc.property(sizes, fc.integer({ min: 5, max: 160 }), seeds, (n, band, seed) => {
      const a = randomMatrix(n, n, seed);
      a.apply((i, j) => Math.abs(i - j) > band && a.set(i, j, 0));
      const b = randomMatrix(n, 1, seed + 1);
      const ours = Matrix.columnVector([...factor(asRows(a))(b.to1DArray())]);
      const theirs = solve(a, b);
      expect(ours.sub(theirs).norm()).toBeLessThan(1e-8 * theirs.norm());
    }),
    SEEDED,
  );
});

test('so does LU by elements, in any units', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 7 }), seeds, (count, seed) => {
      const [size, n] = [5, 10 * count];
      const elementOf = (index) => Math.floor(index / size) % count;
      const a = randomMatrix(n, n, seed);
      a.apply((i, j) => {
        const reach = i % size === 0 ? 1 : 0;
        if (Math.abs(elementOf(i) - elementOf(j)) > reach) a.set(i, j, 0);
      });
      const group = (from, to) =>
        to - from > 1
          ? [group(from, (from + to) >> 1), group((from + to) >> 1, to)]
          : Int32Array.from([...Array(n).keys()].filter((j) => elementOf(j) === from));
      const units = Array.from({ length: n }, (_, j) => (2 * j < n ? 1 : 1e20));
      const b = randomMatrix(n, 1, seed + 1);
      const theirs = solve(a, b);
      const solver = factorByElements(asRows(a.mulRowVector(units)), {
        root: group(0, count),
        fields: 2,
      });
      const ours = [...solver(Float64Array.from(b.to1DArray()))].map((x, j) => x * units[j]);
      expect(Matrix.columnVector(ours).sub(theirs).norm()).toBeLessThan(1e-8 * theirs.norm());
    }),
    SEEDED,
  );
});

test('a singular matrix is told from a regular one, however rows and columns are scaled', () => {
  fc.assert(
    fc.property(fc.integer({ min: 3, max: 60 }), seeds, (n, seed) => {
      const scales = randomMatrix(1, n, seed + 2)
        .to1DArray()
        .map((power) => 10 ** (10 * power));
      const scaled = (a) => a.mulRowVector(scales).mulColumnVector(scales.toReversed());
      const deficient = randomMatrix(n, n - 1, seed).mmul(randomMatrix(n - 1, n, seed + 1));
      expect(rounding(scaled(deficient))).toBeGreaterThan(SINGULAR);
      expect(rounding(scaled(randomMatrix(n, n, seed)))).toBeLessThan(1e-9);
    }),
    SEEDED,
  );
});

test('the smallest eigenvalues of a pencil with singular mass are those of the full spectrum', () => {
  fc.assert(
    fc.property(fc.integer({ min: 12, max: 90 }), seeds, (n, seed) => {
      const [stiffness, mass] = [randomMatrix(n, n, seed), randomMatrix(n, n, seed + 1)];
      for (const row of [0, 1, n - 1]) mass.mulRow(row, 0);
      const all = new EigenvalueDecomposition(inverse(stiffness).mmul(mass));
      const moduli = all.realEigenvalues.map(
        (re, k) => 1 / Math.hypot(re, all.imaginaryEigenvalues[k]),
      );
      const { pairs } = smallestEigenvalues(
        [asRows(stiffness), asRows(Matrix.mul(mass, -1))],
        1,
        5,
      );
      const ours = pairs.map(({ value }) => Math.hypot(value.re, value.im));
      expect(mismatch(ours, moduli.sort((a, b) => a - b).slice(0, 5))).toBeLessThan(1e-8);
    }),
    SEEDED,
  );
});
