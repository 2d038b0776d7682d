/** Sparse rows for some of the nodes of a grid. */

/** The row of `nodes[k]` has the entries from `starts[k]` to `starts[k + 1]`, and at least one. */
export interface NodeRows {
  readonly nodes: Int32Array;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
  /** Each row's weights sum to this: 0 for a derivative, and 1 for a value. */
  readonly sum: number;
}

export interface NodeRow {
  readonly node: number;
  readonly columns: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

export function valueOf({ columns, weights }: NodeRow, values: Float64Array): number {
  let total = 0;
  for (let k = 0; k < columns.length; k++) total += weights[k] * values[columns[k]];
  return total;
}

export function packRows(rows: readonly NodeRow[], sum: number): NodeRows {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, k) => (starts[k + 1] = starts[k] + row.columns.length));
  const [columns, weights] = [new Int32Array(starts.at(-1)!), new Float64Array(starts.at(-1)!)];
  rows.forEach((row, k) => {
    columns.set(row.columns, starts[k]);
    weights.set(row.weights, starts[k]);
  });
  return { nodes: Int32Array.from(rows, ({ node }) => node), starts, columns, weights, sum };
}

export const rowOf = ({ nodes, starts, columns, weights }: NodeRows, k: number): NodeRow => ({
  node: nodes[k],
  columns: columns.subarray(starts[k], starts[k + 1]),
  weights: weights.subarray(starts[k], starts[k + 1]),
});

/** Row k times the values. Differences from the first keep a large level from taking digits. */
export function rowTimes(
  { starts, columns, weights, sum }: NodeRows,
  k: number,
  values: Float64Array,
): number {
  const first = values[columns[starts[k]]];
  let total = 0;
  for (let j = starts[k] + 1; j < starts[k + 1]; j++)
    total += weights[j] * (values[columns[j]] - first);
  return total + sum * first;
}

/** Sets the rows' nodes of the target, and leaves the others. */
export function applyRows(
  rows: NodeRows,
  source: Float64Array,
  target: Float64Array,
): Float64Array {
  for (let k = 0; k < rows.nodes.length; k++) target[rows.nodes[k]] = rowTimes(rows, k, source);
  return target;
}

/** The same by plain sums, for rows whose weights have no common `sum`. */
export function sumRows(
  { nodes, starts, columns, weights }: NodeRows,
  source: Float64Array,
  target: Float64Array,
): Float64Array {
  for (let k = 0; k < nodes.length; k++) {
    let total = 0;
    for (let j = starts[k]; j < starts[k + 1]; j++) total += weights[j] * source[columns[j]];
    target[nodes[k]] = total;
  }
  return target;
}

/** Adds rows up, one sum after another. */
export class RowSum {
  private readonly weights: Float64Array;
  private readonly isTaken: Uint8Array;
  private columns: number[] = [];

  constructor(size: number) {
    [this.weights, this.isTaken] = [new Float64Array(size), new Uint8Array(size)];
  }

  add({ columns, weights }: NodeRow, factor: number): void {
    for (let k = 0; k < columns.length; k++) {
      if (!this.isTaken[columns[k]]) this.columns.push(columns[k]);
      this.isTaken[columns[k]] = 1;
      this.weights[columns[k]] += factor * weights[k];
    }
  }

  /** The sum as a node's row. The next one starts from nothing. */
  take(node: number): NodeRow {
    const { columns } = this;
    const weights = columns.map((column) => this.weights[column]);
    for (const column of columns) this.weights[column] = this.isTaken[column] = 0;
    this.columns = [];
    return { node, columns, weights };
  }
}

/** Rows that are built entry by entry. */
export class RowTable {
  private readonly entries = new Map<number, Map<number, number>>();

  add(node: number, column: number, weight: number): void {
    const row = this.entries.get(node) ?? this.entries.set(node, new Map()).get(node)!;
    row.set(column, (row.get(column) ?? 0) + weight);
  }

  /** In the order of their nodes. */
  get rows(): (NodeRow & { columns: number[]; weights: number[] })[] {
    return [...this.entries]
      .sort(([a], [b]) => a - b)
      .map(([node, row]) => ({ node, columns: [...row.keys()], weights: [...row.values()] }));
  }
}

/** For rows whose weights have no common sum. The values must be 0 at the node `none`, which makes up for that. */
export const packSums = ({ rows }: RowTable, none: number): NodeRows =>
  packRows(
    rows.map(({ node, columns, weights }) => ({
      node,
      columns: [none, ...columns],
      weights: [-weights.reduce((a, b) => a + b), ...weights],
    })),
    0,
  );
