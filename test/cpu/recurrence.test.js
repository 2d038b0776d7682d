/** The recursive form of the splines' operators, against their weights. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Arena } from '../../src/backend/cpu/simd/arena.js';
import { productRoom, recursiveProduct } from '../../src/backend/cpu/simd/product.js';
import { lineOperator } from '../../src/discrete/operator.js';
import { rowAt } from '../../src/linalg/line-operator.js';
import { fasterForm, recursiveForm, recursiveWork } from '../../src/linalg/recursive-operator.js';
import { largest } from '../../src/linalg/rows.js';
import { BASES } from '../../src/weights/bases.js';
import { makeLine } from '../../src/weights/nodes.js';

const noise = (size, seed) =>
  Float64Array.from({ length: size }, (_, k) => Math.sin(seed + 1.7 * k * k));

const ENDS = {
  free: [false, false],
  periodic: [false, false],
  clamped: [true, true],
  'clamped above': [false, true],
};

function operatorOf(name, order, ends, points, rule) {
  const basis = BASES[name].create(rule && { rule });
  const axis = { ...makeLine(0, 3, points), periodic: ends === 'periodic', basis };
  return lineOperator(axis, Math.min(order, basis.highestOrder), ENDS[ends]);
}

function productOf(operator, shape, axis) {
  const [form, size] = [recursiveForm(operator), shape[0] * shape[1] * shape[2]];
  const arena = Arena.open([size, size, ...productRoom(form, shape, axis)]);
  const out = arena.take(size);
  const apply = recursiveProduct(form, shape, axis, arena, arena.take(size));
  return (values, slopes = []) => (apply(values, out, slopes), out.slice());
}

/** The largest error against the weights in difference form, over the largest weight of its row or of the stencil. */
function errorOf(result, operator, shape, axis, values, slopes = []) {
  const [points, stride] = [shape[axis], shape.slice(0, axis).reduce((a, b) => a * b, 1)];
  const errors = result.map((found, p) => {
    const node = Math.floor(p / stride) % points;
    const line = (p % stride) + stride * Math.floor(p / (stride * points));
    const { start, weights, sum, slopes: ofSlopes } = rowAt(operator, node);
    const at = (k) => values[p + ((((k % points) + points) % points) - node) * stride];
    const expected = weights.reduce(
      (total, weight, k) => total + weight * (at(start + k) - values[p]),
      slopes.reduce((total, given, side) => total + ofSlopes[side] * given[line], sum * values[p]),
    );
    return (found - expected) / Math.max(largest(weights), largest(operator.stencil));
  });
  return largest(errors);
}

const SPLINES = Object.keys(BASES).filter((name) => name !== 'weno' && BASES[name].create().banded);
const operators = fc.oneof(
  fc.record({
    name: fc.constantFrom(...SPLINES),
    order: fc.integer({ min: 1, max: 6 }),
    ends: fc.constantFrom('free', 'periodic'),
    rule: fc.constantFrom(undefined, 'shu', 'square'),
  }),
  fc.record({
    name: fc.constantFrom('cubic', 'quartic', 'quintic'),
    order: fc.integer({ min: 1, max: 4 }),
    ends: fc.constantFrom('free', 'periodic'),
    rule: fc.constantFrom(undefined, 'direct'),
  }),
  fc.record({
    name: fc.constant('cubic'),
    order: fc.constantFrom(1, 2),
    ends: fc.constantFrom('clamped', 'clamped above'),
  }),
);
const grids = fc.record({
  points: fc.oneof(fc.integer({ min: 8, max: 40 }), fc.integer({ min: 41, max: 260 })),
  others: fc.tuple(fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 3 })),
  axis: fc.integer({ min: 0, max: 2 }),
});

test('it gives the weights to rounding, whatever level the values share', () => {
  const check = ({ name, order, ends, rule }, { points, others, axis }) => {
    const operator = operatorOf(name, order, ends, points, rule);
    fc.pre(recursiveForm(operator) !== undefined);
    const shape = others.toSpliced(axis, 0, points);
    const [apply, lines] = [productOf(operator, shape, axis), others[0] * others[1]];
    const values = noise(points * lines, 1);
    const slopes = [2, 3].map((seed) => noise(lines, seed).map((slope) => (slope * points) / 3));
    expect(errorOf(apply(values, slopes), operator, shape, axis, values, slopes)).toBeLessThan(
      3e-13,
    );
    if (operator.head.some(({ sum }) => sum !== 0)) return;
    const raised = values.map((value) => 300 + 1e-6 * value);
    expect(errorOf(apply(raised), operator, shape, axis, raised)).toBeLessThan(3e-19);
    expect(largest(apply(values.fill(300)))).toBe(0);
  };
  fc.assert(fc.property(operators, grids, check), { seed: 1, numRuns: 50 });
});

test.each([
  ['cubic', 1, 'free', 8],
  ['cubic', 2, 'clamped', 10],
  ['cubic', 2, 'periodic', 32],
  ['modified-cubic', 2, 'free', 34],
  ['quartic', 2, 'free', 12],
  ['quintic', 4, 'free', 22],
])('%s of order %i with %s ends takes at most %i multiplications a node', (...given) => {
  const [name, order, ends, most] = given;
  expect(recursiveWork(fasterForm(operatorOf(name, order, ends, 512)), 512)).toBeLessThan(most);
});

test('symmetric data stay symmetric, exactly so away from the ends', () => {
  const values = noise(301, 1).map((value, k, all) => value + all[300 - k]);
  const result = productOf(operatorOf('quintic', 2, 'free', 301), [301, 1, 1], 0)(values);
  const gaps = result.map((value, k) => value - result[300 - k]);
  expect(largest(gaps)).toBeLessThan(1e-13 * largest(result));
  expect(largest(gaps.subarray(81, 220))).toBe(0);
});

test.each([NaN, Infinity])('%d is not lost', (value) => {
  const values = noise(200, 1).fill(value, 100, 101);
  const result = productOf(operatorOf('cubic', 2, 'free', 200), [200, 1, 1], 0)(values);
  expect(result.subarray(90, 110).some(Number.isFinite)).toBe(false);
});

test('far from a pulse it leaves no subnormal numbers, which are slow', () => {
  const values = new Float64Array(4000).fill(1, 100, 110);
  const result = productOf(operatorOf('quintic', 4, 'free', 4000), [4000, 1, 1], 0)(values);
  expect(largest(result.subarray(1500))).toBe(0);
});
