/** Positions along one axis of a field, and the nodes that give a value there. */

export interface FieldAxis {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  /** Rising. A periodic axis leaves out its repeated end. */
  readonly nodes: ArrayLike<number>;
  readonly periodic?: boolean;
}

export interface Term {
  readonly node: number;
  readonly weight: number;
}

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

/** The coordinate at a share of the way along an axis, and the reverse. */
export const coordinateAt = ({ from, to }: FieldAxis, share: number): number =>
  from + share * (to - from);
export const shareAt = ({ from, to }: FieldAxis, x: number): number => (x - from) / (to - from);

/** Axes of other names than x, y and z are taken to share a unit up to this ratio of lengths. */
const ALIKE = 4;

/** Whether a picture keeps the domain's proportions. Time and space have no common measure. */
export function isToScale(axes: readonly Pick<FieldAxis, 'name' | 'from' | 'to'>[]): boolean {
  if (axes.some(({ name }) => name === 't')) return false;
  const lengths = axes.map(({ from, to }) => Math.abs(to - from));
  return (
    axes.every(({ name }) => /^[xyz]$/.test(name)) ||
    Math.max(...lengths) <= ALIKE * Math.min(...lengths)
  );
}

export const cellsOf = ({ nodes, periodic }: FieldAxis): number =>
  nodes.length - (periodic ? 0 : 1);

export function isUniform(axis: FieldAxis): boolean {
  const cells = cellsOf(axis);
  return Array.from(axis.nodes).every((x, k) => Math.abs(shareAt(axis, x) * cells - k) < 1e-6);
}

/** Lagrange interpolation over `width` nodes, at a fractional node number. */
export function stencilAt(axis: FieldAxis, index: number, width: number): Term[] {
  const count = axis.nodes.length;
  const first = Math.floor(index) - (width / 2 - 1);
  const start = axis.periodic ? first : clamp(first, 0, count - width);
  return Array.from({ length: width }, (_, k) => {
    let weight = 1;
    for (let j = 0; j < width; j++) if (j !== k) weight *= (index - start - j) / (k - j);
    return { node: (start + k + count) % count, weight };
  });
}

/** The weights on the whole grid that follow from those along each axis. */
export const productOf = (axes: readonly FieldAxis[], along: (axis: number) => Term[]): Term[] =>
  axes.reduceRight<Term[]>(
    (outer, { nodes }, axis) => {
      const inner = along(axis);
      return outer.flatMap((a) =>
        inner.map((b) => ({ node: a.node * nodes.length + b.node, weight: a.weight * b.weight })),
      );
    },
    [{ node: 0, weight: 1 }],
  );

/**
 * The fractional node number at which the interpolated coordinate is `x`. Values interpolated by
 * node number with the same stencil then stand in their right places, however the nodes are spaced.
 */
export function indexAt(axis: FieldAxis, x: number, width: number): number {
  const { nodes } = axis;
  if (axis.periodic) return shareAt(axis, x) * nodes.length;
  let [low, high] = [0, nodes.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= x) low = middle;
    else high = middle;
  }
  if (width === 2) return low + clamp((x - nodes[low]) / (nodes[high] - nodes[low]) || 0, 0, 1);
  for (let halving = 0; halving < 30; halving++) {
    const middle = (low + high) / 2;
    const terms = stencilAt(axis, middle, width);
    if (terms.reduce((sum, { node, weight }) => sum + weight * nodes[node], 0) <= x) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
