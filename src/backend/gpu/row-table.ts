/**
 * The rows of the fused derivatives along one axis, as the stage kernel looks them up.
 *
 * A position is a cell along x, and a node along y or z. Each position near an end has a slot, and
 * those between share one. A slot has a column for the rows' sums, one for the slope at each end,
 * and one for each node within reach. A column has a weight for each operator and row of the position.
 */
import { wrap } from '../../discrete/grid.js';
import type { LineOperator } from '../../linalg/line-operator.js';
import { bandOf, cutRow, storedRow } from './band.js';

/** The columns before those of the nodes. */
export const LEADING_COLUMNS = 3;

export interface RowTable {
  readonly axis: number;
  readonly operators: readonly LineOperator[];
  readonly periodic: boolean;
  /** The nodes in a position, and the positions on a line. */
  readonly nodes: number;
  readonly positions: number;
  /** The stencils serve the positions from `head` up to `tail`. */
  readonly head: number;
  readonly tail: number;
  /** A row reaches over `span` positions, from so many before its own. */
  readonly back: number;
  readonly span: number;
  readonly columnCells: number;
  readonly slotCells: number;
  readonly cells: number;
}

type Line = Pick<RowTable, 'nodes' | 'positions' | 'periodic' | 'head' | 'tail'>;

/** The position whose rows fill each slot. */
const slotPositions = ({ head, tail, positions }: Line): number[] =>
  Array.from({ length: head < tail ? head + 1 + positions - tail : positions }, (_, slot) =>
    slot <= head ? slot : tail + slot - head - 1,
  );

const rowsOf = ({ nodes }: Line, { points }: LineOperator, position: number): number[] =>
  Array.from(
    { length: Math.min(nodes, points - nodes * position) },
    (_, k) => nodes * position + k,
  );

/** How many positions a node lies beyond another position, by the shorter way round. */
function distanceTo({ nodes, positions, periodic }: Line, node: number, from: number): number {
  const distance = Math.floor(node / nodes) - from;
  const half = (positions - 1) >> 1;
  return periodic ? wrap(distance + half, positions) - half : distance;
}

export function rowTable(
  axis: number,
  operators: readonly LineOperator[],
  periodic: boolean,
): RowTable {
  const [{ points }, nodes] = [operators[0], axis === 0 ? 4 : 1];
  const positions = Math.ceil(points / nodes);
  const margin = Math.max(...operators.map((operator) => bandOf(operator)!.margin));
  const [first, last] = [Math.ceil(margin / nodes), Math.floor((points - margin) / nodes)];
  const [head, tail] = first < last ? [first, last] : [positions, positions];
  const line = { nodes, positions, periodic, head, tail };
  let [back, ahead] = [0, 0];
  for (const operator of operators) {
    for (const position of slotPositions(line)) {
      for (const index of rowsOf(line, operator, position)) {
        const { start, weights } = cutRow(operator, bandOf(operator), index);
        for (let node = start; node < start + weights.length; node++) {
          const distance = distanceTo(line, wrap(node, points), position);
          [back, ahead] = [Math.max(back, -distance), Math.max(ahead, distance)];
        }
      }
    }
  }
  const span = back + 1 + ahead;
  const columnCells = Math.ceil((operators.length * nodes) / 4);
  const slotCells = (LEADING_COLUMNS + span * nodes) * columnCells;
  const cells = slotPositions(line).length * slotCells;
  return { ...line, axis, operators, back, span, columnCells, slotCells, cells };
}

export function weightsOf(table: RowTable): Float64Array {
  const { operators, nodes, back, columnCells, slotCells } = table;
  const data = new Float64Array(4 * table.cells);
  slotPositions(table).forEach((position, slot) =>
    operators.forEach((operator, number) =>
      rowsOf(table, operator, position).forEach((index, lane) => {
        const { start, weights, sum, slopes } = storedRow(operator, bandOf(operator), index);
        const place = (column: number): number =>
          4 * (slot * slotCells + column * columnCells) + number * nodes + lane;
        [sum, ...slopes].forEach((weight, column) => (data[place(column)] = weight));
        weights.forEach((weight, k) => {
          const node = wrap(start + k, operator.points);
          const step = back + distanceTo(table, node, position);
          data[place(LEADING_COLUMNS + step * nodes + (node % nodes))] += weight;
        });
      }),
    ),
  );
  return data;
}
