import type { Line, Spectral } from '../linalg/line-operator.js';
import { balanceRows, tabulate } from '../linalg/matrix.js';
import { type Basis, HIGHEST_ORDER } from './basis.js';

/**
 * A derivative, at `angle` from its node, of the cardinal function of n points on [0, 2π).
 * Order −1 gives a primitive.
 */
function cardinal(n: number, angle: number, order: number): number {
  let total = order === 0 ? 1 : order === -1 ? angle : 0;
  for (let k = 1; 2 * k <= n; k++) {
    const pair = 2 * k === n ? 1 : 2;
    total += pair * k ** order * Math.cos(k * angle + (order * Math.PI) / 2);
  }
  return total / n;
}

/** Trigonometric interpolation on a periodic axis. */
export const fourier: Basis = {
  name: 'fourier',
  minimumPoints: 3,
  highestOrder: HIGHEST_ORDER,
  defaultNodes: 'uniform',
  banded: false,
  fromPapers: false,
  caution: () => undefined,
  objection: ({ periodic }) => (periodic ? undefined : 'needs an axis listed under "periodic"'),
  derivative({ nodes, from, to }, order) {
    const n = nodes.length;
    const scale = ((2 * Math.PI) / (to - from)) ** order;
    const half = nodes.map((_, k) => scale * cardinal(n, (2 * Math.PI * k) / n, order));
    // Mirroring keeps the symmetry exact, and so the spectrum on its axis.
    const column = half.map((weight, k) => (weight + (-1) ** order * half[(n - k) % n]) / 2);
    return balanceRows(tabulate(n, (i, j) => column[(i - j + n) % n]));
  },
  interpolation: ({ nodes, from, to }, x) => ({
    start: 0,
    weights: nodes.map((node) =>
      cardinal(nodes.length, (2 * Math.PI * (x - node)) / (to - from), 0),
    ),
  }),
  integration(line, from = line.from, to = line.to) {
    const [n, length] = [line.nodes.length, line.to - line.from];
    if (from === line.from && to === line.to) return line.nodes.map(() => length / n);
    const wave = (2 * Math.PI) / length;
    const primitive = (distance: number): number => cardinal(n, wave * distance, -1) / wave;
    return line.nodes.map((node) => primitive(to - node) - primitive(from - node));
  },
};

/** A derivative on the Hartley coefficients of a line. An odd one cannot see the shortest wave. */
export function fourierSymbol({ nodes, from, to }: Line, order: number): Spectral {
  const n = nodes.length;
  const sign = order % 4 < 2 ? 1 : -1;
  const powers = nodes.map(
    (_, k) => sign * ((2 * Math.PI * (2 * k <= n ? k : k - n)) / (to - from)) ** order,
  );
  const none = new Float64Array(n);
  return order % 2 === 0
    ? { own: powers, partner: none }
    : { own: none, partner: powers.map((power, k) => (2 * k === n ? 0 : -power)) };
}
