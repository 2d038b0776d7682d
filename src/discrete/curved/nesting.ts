/**
 * Modes along an axis across which lengths grow. Each mode of the angles inside it adds a term of its own
 * to the axis' operator, as −m²/r² is, and so has its own modes along it.
 */
import type { Eigenbasis } from '../../linalg/diagonalise.js';
import type { LineTransform } from '../../linalg/transforms.js';
import { pointCount, type Shape, stridesOf, triple } from '../grid.js';
import { type AxisModes, denseTransforms, type Embedding, type ModeSymbol } from '../modes.js';

export interface Link {
  readonly axis: number;
  /** Of finding one basis. The QR method on n points counts as n³. */
  readonly work: number;
  readonly isExact: boolean;
  /** The modes under the inner mode at `place`, whose eigenvalue is `value`. Only a mean has 0. */
  modes(value: number, place: number): { basis: Eigenbasis; line: Embedding };
}

export interface NestedModes extends Omit<AxisModes, 'symbol'> {
  /** The eigenvalues of the whole operator: along this axis and those inside it. */
  readonly values: Required<ModeSymbol>;
}

/** About ten seconds of the QR method, and 100 MB of weights each way. */
const MOST_WORK = 3e8;
const MOST_WEIGHTS = 1.2e7;
/** Eigenvalues that differ by less are one, as those of a sine and its cosine are. */
const SAME = 1e-10;

const MEAN_ALONE = { own: Float64Array.of(0), partner: Float64Array.of(0) };

/** How many bases of a line can be afforded. */
export const mostBases = (points: number, work: number): number =>
  Math.max(4, Math.floor(Math.min(MOST_WORK / work, MOST_WEIGHTS / points ** 2)));

/** The places in order of size, in groups whose values lie within a factor of 1 + `spread`. */
function grouped(values: Float64Array, spread: number): number[][] {
  const groups: number[][] = [];
  const size = (place: number): number => Math.abs(values[place]);
  for (const place of [...values.keys()].sort((a, b) => size(a) - size(b))) {
    const last = groups.at(-1);
    if (last && size(place) <= (1 + spread) * size(last[0])) last.push(place);
    else groups.push([place]);
  }
  return groups;
}

function flattened(transform: LineTransform | undefined): Float64Array {
  const { points, head } = (transform as Extract<LineTransform, { kind: 'dense' }>).operator;
  const entries = new Float64Array(points * points);
  head.forEach(({ weights }, row) => entries.set(weights, row * points));
  return entries;
}

/** The eigenvalues of one axis, as the innermost. */
export const innermost = (
  axis: number,
  { own, partner }: ModeSymbol,
  count = own.length,
): NestedModes['values'] => {
  // The places that hold no mode need no basis of their own.
  const filled = (values: Float64Array): Float64Array =>
    new Float64Array(count).map((_, place) => values[Math.min(place, values.length - 1)]);
  return { own: filled(own), partner: filled(partner), strides: triple((k) => Number(k === axis)) };
};

/** Where there are too many inner modes, neighbours share their basis, and the modes are not exact. */
export function nestedModes(
  shape: Shape,
  link: Link,
  inner?: Pick<NestedModes, 'values' | 'rank'>,
): NestedModes {
  const { axis } = link;
  const points = shape[axis];
  const { own: values, partner, strides } = inner?.values ?? innermost(-1, MEAN_ALONE);
  let [spread, groups] = [SAME, grouped(values, SAME)];
  while (groups.length > mostBases(points, link.work))
    groups = grouped(values, (spread = Math.max(1.5 * spread, 0.01)));

  const whole = {
    own: new Float64Array(values.length * points),
    partner: new Float64Array(values.length * points),
    strides: triple((k) => (k === axis ? values.length : strides[k])),
  };
  const groupOf = new Int32Array(values.length);
  const transforms = groups.map((group, index) => {
    const middle = group[group.length >> 1];
    const { basis, line } = link.modes(values[middle], middle);
    const last = basis.left.length - 1;
    for (const place of group) {
      groupOf[place] = index;
      for (let k = 0; k < points; k++) {
        whole.own[place + k * values.length] = basis.values.own[Math.min(k, last)];
        whole.partner[place + k * values.length] = basis.values.partner[k] ?? 0;
      }
    }
    return denseTransforms(basis, line);
  });

  const across = shape.with(axis, 1) as unknown as Shape;
  const steps = stridesOf(across);
  const choices = new Int32Array(pointCount(across)).map(
    (_, line) =>
      groupOf[
        strides.reduce(
          (place, stride, k) => place + stride * (Math.floor(line / steps[k]) % across[k]),
          0,
        )
      ],
  );
  const [forward, backward] = (['forward', 'backward'] as const).map((way): LineTransform =>
    transforms.length === 1
      ? transforms[0][way]!
      : {
          kind: 'varying',
          points,
          choices,
          matrices: transforms.map((own) => flattened(own[way])),
        },
  );
  return {
    ...{ forward, backward, values: whole, count: transforms[0].count },
    pairing: transforms.find(({ pairing }) => pairing)?.pairing,
    rank: inner ? (inner.rank ?? 0) + 1 : 0,
    isExact: link.isExact && spread === SAME && !partner.some(Boolean),
  };
}
