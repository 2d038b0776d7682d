/** The solve on the coarsest level: a band, in the order of Cuthill and McKee (1969). */
import { leftSolver } from '../band.js';
import { largest } from '../rows.js';
import { type BlockMatrix, type Pattern, rowCount } from './compressed.js';

/** Sets each field of `solution` from the fields of `right`. */
export type BlockSolver = (
  right: readonly Float64Array[],
  solution: readonly Float64Array[],
) => void;

/** Each node's place in a breadth-first search, and the farthest that two neighbours then lie apart. */
function bandOrder({ starts, columns }: Pattern): { places: Int32Array; width: number } {
  const size = starts.length - 1;
  const [places, queue] = [new Int32Array(size).fill(-1), new Int32Array(size)];
  let width = 0;
  for (let seed = 0, count = 0, next = 0; seed < size; seed++) {
    if (places[seed] < 0) queue[(places[seed] = count++)] = seed;
    for (; next < count; next++) {
      const i = queue[next];
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        const j = columns[k];
        if (places[j] < 0) queue[(places[j] = count++)] = j;
        width = Math.max(width, Math.abs(places[j] - next));
      }
    }
  }
  return { places, width };
}

/** About the multiplications of the factorisation. */
export const directWork = (matrix: BlockMatrix): number =>
  rowCount(matrix) * bandOrder(matrix).width ** 2 * matrix.guides.length ** 3;

/** A size for each field, at which none outweighs another in that one's equation. Pivots then do not depend on the units. */
function unitsOf({ blocks }: BlockMatrix): number[] {
  const sizes = blocks.map((row) => row.map((values) => (values ? largest(values) : 0)));
  const units = blocks.map(() => 1);
  for (let round = 1; round < blocks.length; round++) {
    sizes.forEach((row, e) => {
      const felt = row.map((size, f) => (f === e ? 1 : size / row[e] || 0) * units[f]);
      units[e] = Math.max(...felt.filter(Number.isFinite));
    });
  }
  return units;
}

/** A `floating` field's level is free. It is tied down at one node, which a balanced right side does not feel. */
export function directSolver(matrix: BlockMatrix, floating: readonly boolean[]): BlockSolver {
  const { starts, columns, blocks } = matrix;
  const [size, fields] = [rowCount(matrix), blocks.length];
  const { places, width } = bandOrder(matrix);
  const [count, reach] = [size * fields, (width + 1) * fields];
  // The band solver takes the transpose.
  const rows = Array.from({ length: count }, (_, j) => {
    const start = Math.max(0, j - reach);
    return { start, weights: new Float64Array(Math.min(count, j + reach + 1) - start) };
  });
  const [scales, units] = [new Float64Array(count), unitsOf(matrix)];
  blocks.forEach((row, e) => {
    const diagonal = Float64Array.from(places, (_, i) => Math.abs(row[e]![starts[i]]));
    const tied = floating[e] ? diagonal.indexOf(diagonal.reduce((a, b) => Math.max(a, b))) : -1;
    for (let i = 0; i < size; i++) {
      const at = places[i] * fields + e;
      scales[at] = 1 / (diagonal[i] || 1) / units[e];
      row.forEach((values, f) => {
        for (let k = starts[i]; values && k < starts[i + 1]; k++) {
          const { start, weights } = rows[places[columns[k]] * fields + f];
          weights[at - start] += scales[at] * values[k] * units[f];
        }
      });
      if (diagonal[i] === 0 || i === tied) rows[at].weights[at - rows[at].start] += 1;
    }
  });
  const [solve, values] = [leftSolver(rows), new Float64Array(count)];
  return (right, solution) => {
    right.forEach((own, e) => {
      for (let i = 0; i < size; i++)
        values[places[i] * fields + e] = scales[places[i] * fields + e] * own[i];
    });
    solve(values);
    solution.forEach((own, e) => {
      for (let i = 0; i < size; i++) own[i] = units[e] * values[places[i] * fields + e];
    });
  };
}
