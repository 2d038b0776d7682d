import fc from 'fast-check';
import { expect, test } from 'vitest';
import { narrowestBand, response } from '../../src/discrete/band.js';
import { roundedKeepingMoments } from '../../src/discrete/moments.js';
import { lineOperator } from '../../src/discrete/operator.js';
import { halfWidth, rowAt } from '../../src/linalg/line-operator.js';
import { regroup } from '../../src/discrete/regroup.js';
import { evaluator } from '../../src/language/evaluate.js';
import {
  apply,
  coordinate,
  field,
  number,
  parameter,
  TIME,
} from '../../src/language/expression.js';
import { BASES } from '../../src/weights/bases.js';
import { makeLine } from '../../src/weights/nodes.js';

const axisOf = (name, points) => ({
  ...makeLine(0, points - 1, points),
  name: 'x',
  basis: BASES[name].create(),
});
const splines = fc.tuple(
  fc.constantFrom('cubic', 'modified-cubic', 'quartic', 'quintic'),
  fc.integer({ min: 1, max: 4 }),
);

test('regrouping keeps the value of any expression', () => {
  const leaves = [coordinate(0), coordinate(1), TIME, parameter('a'), field('u')];
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 6, depthSize: 'max' },
      fc.constantFrom(...leaves, number(3)),
      fc
        .tuple(fc.constantFrom('add', 'subtract', 'multiply'), tie('tree'), tie('tree'))
        .map((parts) => apply(...parts)),
      fc.tuple(tie('tree'), fc.constantFrom(...leaves)).map((parts) => apply('divide', ...parts)),
      fc
        .tuple(fc.constantFrom('sin', 'cos', 'negate', 'tanh'), tie('tree'))
        .map((parts) => apply(...parts)),
    ),
  }));
  const check = (expression) => {
    const [before, after] = evaluator([expression, ...regroup([expression])])(
      (leaf) => 0.7 + 0.31 * leaves.indexOf(leaf),
    );
    expect(Math.abs(after - before)).toBeLessThan(1e-10 * (1 + Math.abs(before)));
  };
  fc.assert(fc.property(tree, check), { seed: 4, numRuns: 500 });
});

test("a spline's stencil and end rows are its dense matrix", () => {
  const check = ([name, order], points) => {
    const axis = axisOf(name, points);
    const operator = lineOperator(axis, order);
    const differences = axis.basis.derivative(axis, order).map((dense, node) => {
      const { start, weights } = rowAt(operator, node);
      return Math.max(...dense.map((weight, k) => Math.abs(weight - (weights[k - start] ?? 0))));
    });
    expect(Math.max(...differences)).toBeLessThan(1e-11);
  };
  fc.assert(fc.property(splines, fc.integer({ min: 7, max: 230 }), check), {
    seed: 5,
    numRuns: 12,
  });
});

test("a spline's operator does not grow with its points", () => {
  const rows = ({ head, tail }) => head.length + tail.length;
  expect(rows(lineOperator(axisOf('cubic', 1e6), 2))).toBe(
    rows(lineOperator(axisOf('cubic', 200), 2)),
  );
});

test.each([1, 2])('the float32 band of order %i is narrow, and true for every wave', (order) => {
  const { stencil } = lineOperator(axisOf('cubic', 200), order);
  const band = narrowestBand(stencil, order, 1e-6);
  expect(halfWidth(band)).toBeLessThanOrEqual(12);
  const check = (angle) => {
    const change = Math.abs(response(band, angle) - response(stencil, angle));
    expect(change).toBeLessThan(1e-6 * angle ** order);
  };
  fc.assert(fc.property(fc.double({ min: 0.1, max: Math.PI, noNaN: true }), check), { seed: 6 });
});

test('a rounded stencil of order 4 still cancels a parabola', () => {
  const { stencil } = lineOperator(axisOf('quintic', 200), 4);
  const half = halfWidth(stencil);
  const onParabola = (weights) =>
    Math.abs(
      weights.reduce((total, weight, k) => total + Math.fround(weight) * (k - half) ** 2, 0),
    );
  expect(onParabola(roundedKeepingMoments(stencil, half))).toBeLessThan(onParabola(stencil) / 3);
});
