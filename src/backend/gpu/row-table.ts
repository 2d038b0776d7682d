/**
 * The rows of the fused derivatives along one axis, as the stage kernel looks them up.
 *
 * Rows come in quads. Each quad near an end has a slot, and those between share one. A slot has a
 * column for the rows' sums, one for the slope at each end, and one for each node within reach.
 * A column has a cell for each operator, with the weights of the four rows.
 */
import { wrap } from '../../discrete/grid.js';
import type { LineOperator } from '../../linalg/line-operator.js';
import { bandOf, cutRow, storedRow } from './band.js';

/** The columns before those of the nodes. */
export const LEADING_COLUMNS = 3;

export interface RowTable {
  readonly operators: readonly LineOperator[];
  readonly periodic: boolean;
  /** The nodes that a cell has on the axis, and the cells on a line. */
  readonly nodes: number;
  readonly length: number;
  /** The stencils serve the quads from `head` up to `tail`. */
  readonly head: number;
  readonly tail: number;
  /** A quad's rows reach over `span` cells, from so many before its first. */
  readonly back: number;
  readonly span: number;
  readonly slotCells: number;
  readonly cells: number;
}

type Line = Pick<RowTable, 'nodes' | 'length' | 'periodic' | 'head' | 'tail'>;

/** The rows that fill each slot. */
function slotRows({ head, tail }: Line, points: number): number[][] {
  const quads = Math.ceil(points / 4);
  return Array.from({ length: head < tail ? head + 1 + quads - tail : quads }, (_, slot) => {
    const first = 4 * (slot <= head ? slot : tail + slot - head - 1);
    return Array.from({ length: Math.min(4, points - first) }, (_, k) => first + k);
  });
}

/** How many cells a node lies beyond a row, by the shorter way round. */
function distanceTo({ nodes, length, periodic }: Line, node: number, row: number): number {
  const distance = Math.floor(node / nodes) - row / nodes;
  const half = (length - 1) >> 1;
  return periodic ? wrap(distance + half, length) - half : distance;
}

export function rowTable(
  axis: number,
  operators: readonly LineOperator[],
  periodic: boolean,
): RowTable {
  const [{ points }, nodes] = [operators[0], axis === 0 ? 4 : 1];
  const margin = Math.max(...operators.map((operator) => bandOf(operator)!.margin));
  const [first, last] = [Math.ceil(margin / 4), Math.floor((points - margin) / 4)];
  const [head, tail] = first < last ? [first, last] : [points, points];
  const line = { nodes, length: Math.ceil(points / nodes), periodic, head, tail };
  const slots = slotRows(line, points);
  let [back, ahead] = [0, 0];
  for (const operator of operators) {
    for (const rows of slots) {
      for (const { start, weights } of rows.map((row) => cutRow(operator, bandOf(operator), row))) {
        for (let node = start; node < start + weights.length; node++) {
          const distance = distanceTo(line, wrap(node, points), rows[0]);
          [back, ahead] = [Math.max(back, -distance), Math.max(ahead, distance)];
        }
      }
    }
  }
  const span = back + 1 + ahead;
  const slotCells = (LEADING_COLUMNS + span * nodes) * operators.length;
  return { ...line, operators, back, span, slotCells, cells: slots.length * slotCells };
}

export function weightsOf(table: RowTable): Float64Array {
  const { operators, nodes, back, slotCells } = table;
  const [{ points }, data] = [operators[0], new Float64Array(4 * table.cells)];
  slotRows(table, points).forEach((rows, slot) =>
    operators.forEach((operator, number) =>
      rows.forEach((row, lane) => {
        const { start, weights, sum, slopes } = storedRow(operator, bandOf(operator), row);
        const place = (column: number): number =>
          4 * (slot * slotCells + column * operators.length + number) + lane;
        [sum, ...slopes].forEach((weight, column) => (data[place(column)] = weight));
        weights.forEach((weight, k) => {
          const node = wrap(start + k, points);
          const step = back + distanceTo(table, node, rows[0]);
          data[place(LEADING_COLUMNS + step * nodes + (node % nodes))] += weight;
        });
      }),
    ),
  );
  return data;
}
