import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BASES, BASIS_NAMES } from '../../src/weights/bases.ts';
import { createWeights } from '../../src/weights/index.ts';
import { makeLine } from '../../src/weights/nodes.ts';
import * as tools from './tools.js';

const { apply, distance, dot, largest, matrixDistance, monomial, spectrum, wave, waveError } =
  tools;
const RUNS = { seed: 5, numRuns: 25 };
const ORDERS = [1, 2, 3, 4, 5, 6];
const BANDED = BASIS_NAMES.filter((name) => name !== 'weno' && BASES[name].create().banded);
const fraction = fc.double({ min: 0, max: 1, noNaN: true });
const rowSize = (matrix) => largest(matrix.map((row) => dot(row, row.map(Math.sign))));

/** Derivatives, values and integrals of f are right to rounding. f(order)(x) is its derivative. */
function expectExact(weights, f, [x, y], orders = ORDERS) {
  const values = weights.nodes.map(f(0));
  for (const order of orders) {
    const matrix = weights.derivative(order);
    const error = distance(apply(matrix, values), weights.nodes.map(f(order)));
    expect(error, `order ${order}`).toBeLessThan(1e-11 * (1 + rowSize(matrix)));
  }
  expect(dot(weights.interpolation(x), values)).toBeCloseTo(f(0)(x), 10);
  expect(dot(weights.integration(x, y), values)).toBeCloseTo(f(-1)(y) - f(-1)(x), 10);
}

describe('each basis is exact in its own space', () => {
  test.each([
    ['cubic', 3],
    ['quartic', 4],
    ['quintic', 5],
    ['polynomial', 6],
    [{ name: 'g-spline', order: 5 }, 4],
  ])('%j on uneven nodes, to degree %i', (basis, degree) => {
    const property = (nodes, x, y) =>
      expectExact(createWeights({ basis, nodes }), (k) => monomial(degree, k), [x, y]);
    fc.assert(fc.property(tools.unevenNodes(7, 11), fraction, fraction, property), RUNS);
  });

  test.each([
    ['cubic', 3],
    ['quartic', 4],
    ['quintic', 5],
  ])('%s on uniform nodes, by every rule', (name, degree) => {
    const rules = fc.constantFrom(...BASES[name].choices.rule);
    const counts = fc.oneof(
      fc.integer({ min: degree + 1, max: 9 }),
      fc.integer({ min: 40, max: 220 }),
    );
    const property = (rule, points, x, y) =>
      expectExact(
        createWeights({ basis: { name, rule }, points }),
        (k) => monomial(degree, k),
        [x, y],
        [1, 2, 3],
      );
    fc.assert(fc.property(rules, counts, fraction, fraction, property), RUNS);
  });

  test.each([
    ['harmonic', false, 9, (4 * Math.PI) / 3],
    ['harmonic', false, 21, (10 * Math.PI) / 3],
    ['fourier', true, 9, (8 * Math.PI) / 3],
    ['fourier', true, 10, (8 * Math.PI) / 3],
  ])('%s, periodic %s, on %i points', (basis, periodic, points, k) => {
    const weights = createWeights({ basis, periodic, points, interval: [-1, 2] });
    expectExact(weights, (order) => wave(k, order), [-0.83, 1.71]);
    expectExact(weights, (order) => wave(k, order), [-1, 2], []);
  });

  test('fourier keeps the sawtooth in even derivatives', () => {
    const weights = createWeights({ periodic: true, points: 8, interval: [0, 2 * Math.PI] });
    const saw = weights.nodes.map((x) => Math.cos(4 * x));
    expect(largest(apply(weights.derivative(1), saw))).toBeLessThan(1e-13);
    expect(
      distance(
        apply(weights.derivative(2), saw),
        saw.map((u) => -16 * u),
      ),
    ).toBeLessThan(1e-12);
  });

  test('polynomial stays accurate on a thousand nodes', () => {
    expect(waveError(createWeights({ points: 1200 }), 20, 1)).toBeLessThan(1e-9);
  });

  test('the exponential spline tends to the cubic as its tension vanishes', () => {
    const second = (basis) =>
      createWeights({
        basis: { ...basis, rule: 'direct' },
        points: 9,
        interval: [0, 8],
      }).derivative(2);
    const slack = second({ name: 'exponential', tension: 1e-7 });
    expect(matrixDistance(slack, second({ name: 'modified-cubic' }))).toBeLessThan(1e-12);
  });
});

describe('orders of convergence', () => {
  const rate = (error) => Math.log2(error(24) / error(48));

  test.each([
    ['cubic', 4],
    ['modified-cubic', 4],
    ['quartic', 4],
    ['quintic', 4],
  ])('%s has order %i or more at every periodic derivative', (basis, least) => {
    for (const order of ORDERS) {
      const error = (points) =>
        waveError(createWeights({ basis, points, periodic: true }), 4 * Math.PI, order);
      expect(rate(error), `order ${order}`).toBeGreaterThan(least - 0.1);
    }
  });

  test.each([
    ['cubic', 4],
    ['quartic', 5],
    ['quintic', 6],
  ])('%s interpolates and integrates to order %i', (basis, order) => {
    const places = Array.from({ length: 38 }, (_, k) => k / 37);
    for (const layout of [{}, { periodic: true }, { nodes: 'chebyshev' }]) {
      const worst = (row, exact) => (points) => {
        const weights = createWeights({ basis, points, ...layout });
        const values = weights.nodes.map(wave(2 * Math.PI));
        return largest(places.map((x) => dot(row(weights, x), values) - exact(x)));
      };
      const primitive = wave(2 * Math.PI, -1);
      const values = worst((weights, x) => weights.interpolation(x), wave(2 * Math.PI));
      const areas = worst(
        (weights, x) => weights.integration(0, x),
        (x) => primitive(x) - primitive(0),
      );
      expect(rate(values)).toBeGreaterThan(order - 0.5);
      expect(rate(areas)).toBeGreaterThan(order - 0.5);
    }
  });
});

describe('long and periodic lines', () => {
  test.each(BANDED)('the rows of %s repeat and decay within 70 nodes', (name) => {
    const basis = BASES[name].create();
    for (const order of ORDERS.slice(0, basis.highestOrder)) {
      const matrix = basis.derivative(makeLine(0, 160 * 1.8, 161), order);
      const size = largest(matrix[80]);
      expect(distance(matrix[70].subarray(0, 141), matrix[80].subarray(10))).toBeLessThan(
        1e-13 * size,
      );
      matrix.forEach((row, i) => {
        const far = row.filter((_, j) => Math.abs(i - j) > 70);
        expect(largest(far)).toBeLessThan(1e-15 * size);
      });
    }
  });

  test.each([false, true])('a million points integrate to rounding; periodic %s', (periodic) => {
    const weights = createWeights({ basis: 'quintic', points: 1e6, periodic });
    const f = (order) => (x) => wave(2 * Math.PI, order)(x) + monomial(0, order)(x);
    expectExact(weights, f, [0.123, 1], []);
    expect(weights.integration().reduce((a, b) => a + b)).toBeCloseTo(1, 10);
  });

  test.each(BANDED)('%s wraps round a short periodic line', (basis) => {
    const weights = createWeights({ basis, points: 6, periodic: true });
    expect(distance(weights.interpolation(1), [1, 0, 0, 0, 0, 0])).toBeLessThan(1e-14);
    const [left, right] = [weights.integration(0, 0.3), weights.integration(0.3, 1)];
    expect(
      distance(
        left.map((weight, j) => weight + right[j]),
        Array(6).fill(1 / 6),
      ),
    ).toBeLessThan(1e-14);
  });
});

describe('the clamped cubic', () => {
  const cubic = BASES.cubic.create();

  test('has the known rows on uniform nodes', () => {
    const line = makeLine(0, 8, 9);
    const [slopes, second] = [1, 2].map((order) =>
      cubic.clampedDerivative(line, order, [true, false]),
    );
    const end = [-85, 108, -27, 4, 0, 0, 0, 0, 0, -66, 0].map((weight) => weight / 18);
    const inner = slopes[3].map(
      (before, j) => (before - slopes[5][j]) / 2 + ([2, -4, 2][j - 3] ?? 0),
    );
    expect(distance(second[0], end)).toBeLessThan(1e-13);
    expect(distance(second[4], inner)).toBeLessThan(1e-13);
  });

  test('is exact for cubics on any nodes', () => {
    const property = (list, left, right) => {
      const nodes = Float64Array.from(list);
      const line = { nodes, from: 0, to: 1, periodic: false, uniform: false };
      const f = (order) => (x) => monomial(3, order)(x + 0.5);
      const data = [...nodes.map(f(0)), f(1)(0), f(1)(1)];
      for (const order of [1, 2]) {
        const computed = apply(cubic.clampedDerivative(line, order, [left, right]), data);
        expect(distance(computed, nodes.map(f(order)))).toBeLessThan(1e-10);
      }
    };
    fc.assert(fc.property(tools.unevenNodes(4, 12), fc.boolean(), fc.boolean(), property), RUNS);
  });

  test('gives way to a rule that was asked for', () => {
    expect(BASES.cubic.create({ rule: 'square' }).clampedDerivative).toBeUndefined();
  });
});

describe('cautions', () => {
  /** For each order: the sign that makes it well posed, and the conditions at each end. */
  // prettier-ignore
  const OPERATORS = [
    [1, -1, [0], []], [2, 1, [0], [0]], [3, -1, [0], [0, 1]], [4, -1, [0, 2], [0, 2]],
    [5, 1, [0, 1], [0, 1, 2]], [6, 1, [0, 2, 4], [0, 2, 4]],
  ];
  const bases = ['cubic', 'quartic', 'quintic', { name: 'quintic', rule: 'direct' }];

  test.each([...bases, 'polynomial', 'harmonic', 'g-spline'])(
    '%j warns of any growing mode',
    (basis) => {
      for (const nodes of ['uniform', 'chebyshev']) {
        const weights = createWeights({ basis, nodes, points: 21 });
        for (const operator of OPERATORS.filter(([order]) => !weights.caution(order))) {
          expect(
            spectrum(weights, ...operator).growth,
            `${nodes}, order ${operator[0]}`,
          ).toBeLessThan(0);
        }
      }
    },
  );

  test.each([
    [{ basis: 'ghost-quintic' }, 1, /inconsistent/],
    [{ basis: 'ghost-quartic' }, 2, /inconsistent/],
    [{ basis: 'modified-cubic' }, 4, /inconsistent/],
    [{ basis: 'cubic' }, 6, /inconsistent/],
    [{ basis: { name: 'g-spline', order: 3 } }, 3, /at least 4/],
    [{ basis: { name: 'cubic', rule: 'shu' } }, 3, /Shu's rule/],
    [{ basis: { name: 'quintic', rule: 'square' } }, 2, /sawtooth/],
    [{ basis: 'quintic' }, 1, /advection/],
    [{ nodes: 'uniform' }, 2, /magnifies errors/],
  ])('%j at order %i is warned of', (spec, order, text) => {
    expect(createWeights({ points: 21, ...spec }).caution(order)).toMatch(text);
  });

  test.each([
    [{ basis: 'cubic' }, [1, 2, 3, 4]],
    [{ basis: 'quintic' }, [2, 3, 4]],
    [{ basis: { name: 'quintic', rule: 'direct' } }, [5, 6]],
    [{ basis: 'modified-cubic' }, [1, 2]],
    [{ basis: 'polynomial' }, [1, 2, 4]],
    [{ basis: 'quintic', periodic: true }, ORDERS],
  ])('%j passes in silence at orders %j', (spec, orders) => {
    const weights = createWeights({ points: 65, ...spec });
    expect(orders.map(weights.caution).filter(Boolean)).toEqual([]);
  });

  test('a steady problem is not warned of growth', () => {
    const [basis, line] = [BASES.polynomial.create(), makeLine(0, 1, 21, 'chebyshev')];
    expect(basis.caution(line, 3)).toMatch(/growing/);
    expect(basis.caution(line, 3, true)).toBeUndefined();
  });

  test("the papers' own bases are marked", () => {
    expect(BASIS_NAMES.filter((name) => BASES[name].create().fromPapers).join()).toBe(
      'modified-cubic,trigonometric,exponential,ghost-quartic,ghost-quintic',
    );
  });
});
