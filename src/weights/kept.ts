import type { Matrix } from '../linalg/matrix.js';

/** A longer line's matrix is not worth its memory. */
const MOST_KEPT_NODES = 256;
const MOST_KEPT = 4;

/**
 * Keeps the latest matrices, since each rule, order and axis asks for the same few again. Callers
 * overwrite them, so they get copies. The arguments after the nodes must be plain data.
 */
export function keepingLatest<Others extends unknown[]>(
  make: (nodes: Float64Array, ...others: Others) => Matrix,
): typeof make {
  const kept = new Map<string, Matrix>();
  return (nodes, ...others) => {
    if (nodes.length > MOST_KEPT_NODES) return make(nodes, ...others);
    const key = `${JSON.stringify(others)} ${nodes}`;
    if (!kept.has(key)) kept.set(key, make(nodes, ...others));
    const matrix = kept.get(key)!;
    if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value!);
    return matrix.map((row) => row.slice());
  };
}
