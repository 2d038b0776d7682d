/** The table of a stage's rows, read as the shader reads it, against the operators' own rows. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LEADING_COLUMNS, rowTable, weightsOf } from '../../src/backend/gpu/row-table.js';
import { wrap } from '../../src/discrete/grid.js';
import { lineOperator } from '../../src/discrete/operator.js';
import { rowAt } from '../../src/linalg/line-operator.js';
import { largest } from '../../src/linalg/rows.js';
import { BASES } from '../../src/weights/bases.js';
import { makeLine } from '../../src/weights/nodes.js';

function lookedUp(table, data, number, row) {
  const { operators, nodes, length, head, tail, back, span, slotCells, periodic } = table;
  const [quad, weights] = [row >> 2, new Float64Array(length * nodes)];
  const slot = Math.min(quad, head) + Math.max(quad + 1, tail) - tail;
  for (let column = 0; column < span * nodes; column++) {
    const node = 4 * quad - back * nodes + column;
    const cell = slot * slotCells + (LEADING_COLUMNS + column) * operators.length + number;
    weights[periodic ? wrap(node, weights.length) : node] += data[4 * cell + (row % 4)];
  }
  return weights;
}

test('every row is found, on lines of any length', () => {
  const lines = fc.record({
    name: fc.constantFrom('cubic', 'quintic'),
    points: fc.integer({ min: 7, max: 70 }),
    periodic: fc.boolean(),
    axis: fc.constantFrom(0, 1),
  });
  const property = fc.property(lines, ({ name, points, periodic, axis }) => {
    const line = { ...makeLine(0, 3, points), periodic, basis: BASES[name].create() };
    const operators = [1, 2].map((order) => lineOperator(line, order));
    const table = rowTable(axis, operators, periodic);
    const data = weightsOf(table);
    const errors = operators.flatMap((operator, number) =>
      Array.from({ length: points }, (_, row) => {
        const [rest, { start, weights }] = [
          lookedUp(table, data, number, row),
          rowAt(operator, row),
        ];
        weights.forEach((weight, k) => (rest[wrap(start + k, points)] -= weight));
        return largest(rest) / largest(weights);
      }),
    );
    // The band is cut at a millionth.
    expect(Math.max(...errors)).toBeLessThan(1e-6);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
