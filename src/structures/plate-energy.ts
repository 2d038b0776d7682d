/** A plate's energies and stress resultants, as sums over derivatives of the deflection. */
import { addScaled, type Rows, trimmed } from '../linalg/rows.js';
import type { PlateBasis } from './plate-basis.js';
import type { Plate } from './plate.js';

/** A factor on the derivative of these orders along x and y. */
export type Derivative = readonly [factor: number, x: number, y: number];
/** A factor on the product of two derivatives: of the test function, and of the deflection. */
export type Product = readonly [factor: number, x1: number, y1: number, x2: number, y2: number];

export const scaled = (terms: readonly Product[], scale: number): Product[] =>
  terms.map(([factor, ...orders]) => [scale * factor, ...orders]);

export const MASS: readonly Product[] = [[1, 0, 0, 0, 0]];

/** Bending, the same of the deflection's gradient times g², and the foundation. */
export function stiffness({ rigidity, poisson, gradientLength, foundation }: Plate): Product[] {
  const bending = (x: number, y: number): Product[] => [
    [1, x + 2, y, x + 2, y],
    [1, x, y + 2, x, y + 2],
    [poisson, x + 2, y, x, y + 2],
    [poisson, x, y + 2, x + 2, y],
    [2 * (1 - poisson), x + 1, y + 1, x + 1, y + 1],
  ];
  const gradient = scaled([...bending(1, 0), ...bending(0, 1)], gradientLength ** 2);
  return [...scaled([...bending(0, 0), ...gradient], rigidity), ...scaled(MASS, foundation)];
}

/** The work of the forces in the plate's plane. */
export const membrane = ({ compression: { x, y, xy } }: Plate): Product[] => [
  [x, 1, 0, 1, 0],
  [y, 0, 1, 0, 1],
  [xy, 1, 0, 0, 1],
  [xy, 0, 1, 1, 0],
];

export function assemble(terms: readonly Product[], [alongX, alongY]: readonly PlateBasis[]): Rows {
  const [nx, ny] = [alongX.size, alongY.size];
  const rows = Array.from({ length: nx * ny }, () => ({
    start: 0,
    weights: new Float64Array(nx * ny),
  }));
  for (const [factor, x1, y1, x2, y2] of terms.filter(([factor]) => factor !== 0)) {
    const [inX, inY] = [alongX.product(x1, x2), alongY.product(y1, y2)];
    rows.forEach(({ weights }, index) => {
      const [i, j] = [index % nx, Math.floor(index / nx)];
      inY[j].forEach((entry, k) => {
        if (entry !== 0) addScaled(weights, factor * entry, inX[i], k * nx);
      });
    });
  }
  return rows.map(({ weights }) => trimmed(weights));
}

const derived = (
  terms: readonly Derivative[],
  scale: number,
  dx: number,
  dy: number,
): Derivative[] => terms.map(([factor, x, y]) => [scale * factor, x + dx, y + dy]);

const mirrored = (terms: readonly Derivative[]): Derivative[] =>
  terms.map(([factor, x, y]) => [factor, y, x]);

export function resultants({
  rigidity,
  poisson,
  gradientLength: g,
}: Plate): Record<string, Derivative[]> {
  /** −D (1 − g² ∇²) of a curvature. */
  const moment = (terms: Derivative[]): Derivative[] => [
    ...derived(terms, -rigidity, 0, 0),
    ...(g > 0 ? [0, 2].flatMap((x) => derived(terms, rigidity * g * g, x, 2 - x)) : []),
  ];
  const curvature: Derivative[] = [
    [1, 2, 0],
    [poisson, 0, 2],
  ];
  const shear = moment([
    [1, 3, 0],
    [1, 1, 2],
  ]);
  const higher = derived(curvature, rigidity * g * g, 1, 0);
  return {
    deflection: [[1, 0, 0]],
    slope_x: [[1, 1, 0]],
    slope_y: [[1, 0, 1]],
    moment_x: moment(curvature),
    moment_y: mirrored(moment(curvature)),
    moment_xy: moment([[1 - poisson, 1, 1]]),
    shear_x: shear,
    shear_y: mirrored(shear),
    ...(g > 0 ? { higher_moment_x: higher, higher_moment_y: mirrored(higher) } : {}),
  };
}
