/** Node sets, each as a map from node number to [0, 1]. */
const NODE_SETS = {
  uniform: (i: number, count: number): number => i / (count - 1),
  // The sine form is exactly symmetric about the middle.
  chebyshev: (i: number, count: number): number =>
    (1 + Math.sin((Math.PI * (2 * i - count + 1)) / (2 * (count - 1)))) / 2,
};

export type NodeSet = keyof typeof NODE_SETS;
export const NODE_SET_NAMES = Object.keys(NODE_SETS) as NodeSet[];

/** The grid along one axis. */
export interface Line {
  readonly nodes: Float64Array;
  readonly from: number;
  readonly to: number;
  /** A periodic line leaves out the node at `to`. */
  readonly periodic: boolean;
  readonly uniform: boolean;
}

export function makeLine(
  from: number,
  to: number,
  points: number,
  set: NodeSet = 'uniform',
  periodic = false,
): Line {
  const count = periodic ? points + 1 : points;
  const nodes = new Float64Array(points);
  for (let i = 0; i < points; i++) nodes[i] = from + (to - from) * NODE_SETS[set](i, count);
  if (!periodic) nodes[points - 1] = to;
  return { nodes, from, to, periodic, uniform: set === 'uniform' };
}

/** The mean distance between neighbouring nodes. */
export const spacing = ({ nodes, from, to, periodic }: Line): number =>
  (to - from) / (periodic ? nodes.length : nodes.length - 1);
