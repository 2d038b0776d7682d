/** The nodes that values stand on, and where they are in space. */
import type { CoordinateName } from '../../model/coordinates.js';
import { Space } from '../../model/space.js';

export interface Grid {
  /** `to` is needed only where the nodes stop short of it, as on a periodic axis. */
  readonly axes: readonly {
    readonly name: string;
    readonly nodes: Float64Array;
    readonly to?: number;
  }[];
  readonly coordinates?: CoordinateName;
  /** With a shape: how far each node lies inside it. */
  readonly depth?: Float64Array;
}

export const spaceOf = ({ axes, coordinates }: Grid): Space =>
  new Space(
    axes.map(({ name, nodes, to = nodes.at(-1)! }) => ({ name, from: nodes[0], to })),
    coordinates,
  );

/** Whether the nodes along an axis leave out its end, which is its start again. */
export function isOpen({ axes }: Grid, axis: number): boolean {
  const { nodes, to = -Infinity } = axes[axis];
  return nodes.at(-1)! < to - 1e-9 * (to - nodes[0]);
}

/** The coordinates of a node, counted with the first axis running fastest. */
export function nodeAt(
  axes: readonly { readonly nodes: ArrayLike<number> }[],
  node: number,
): number[] {
  let rest = node;
  return axes.map(({ nodes }) => {
    const own = rest % nodes.length;
    rest = (rest - own) / nodes.length;
    return nodes[own];
  });
}
