/** The functions f(r) for which f(r) cos(m theta) obeys a round plate's supports, and their energies. */
import { type Matrix, zeros } from '../../linalg/matrix.js';
import { dot, mix, type Rows } from '../../linalg/rows.js';
import { legendreValues } from '../../weights/legendre.js';
import { compositeRule, constrained, orthonormalised, type Rule } from '../plate-basis.js';
import type { RoundPlate } from './plate.js';

/** Of each function at one radius: f, f′, m f/r, f″, f′/r − m² f/r², m (f/r)′, and for its Laplacian L, L′ and m L/r. */
export type Strains = Record<
  'value' | 'slope' | 'turn' | 'radial' | 'hoop' | 'twist' | 'shear' | 'cross',
  Float64Array
>;

/** Jacobi's polynomials for the weight x^m on [0, 1], and three derivatives, by their recurrence. */
function jacobiValues(count: number, m: number, x: number): Matrix {
  const rows = zeros(4, count);
  rows[0][0] = 1;
  rows.forEach((row, order) => {
    for (let k = 0; k + 1 < count; k++) {
      const [s, divisor] = [2 * k + m, 2 * (k + 1) * (k + m + 1)];
      const a = ((s + 1) * (s + 2)) / divisor;
      const b = s && (-m * m * (s + 1)) / (divisor * s);
      const lower = order > 0 ? 2 * a * order * rows[order - 1][k] : 0;
      const earlier = k && (row[k - 1] * 2 * k * (k + m) * (s + 2)) / (divisor * s);
      row[k + 1] = (a * (2 * x - 1) + b) * row[k] + lower - earlier;
    }
  });
  return rows;
}

/** Zernike's polynomials r^m g(r²) on the unit disc. No term has a negative power, so all are finite at r = 0. */
function onDisc(count: number, m: number, r: number): Strains {
  const rows = jacobiValues(count, m, r * r);
  /** Factors on g and its derivatives, in a term with so many derivatives of f. */
  const term = (order: number, ...factors: number[]): Float64Array =>
    mix(
      rows,
      rows.map((_, k) => (factors[k] ? factors[k] * r ** (m - order + 2 * k) : 0)),
    );
  return {
    value: term(0, 1),
    slope: term(1, m, 2),
    turn: term(1, m),
    radial: term(2, m * (m - 1), 4 * m + 2, 4),
    hoop: term(2, m * (1 - m), 2),
    twist: term(2, m * (m - 1), 2 * m),
    shear: term(3, 0, 4 * m * (m + 1), 12 * m + 16, 8),
    cross: term(3, 0, 4 * m * (m + 1), 4 * m),
  };
}

/** Polynomials in log r. A ring's solutions are powers of r and their logarithms, so a small hole costs few more. */
function onRing(count: number, m: number, r: number, hole: number): Strains {
  const length = -Math.log(hole);
  const rows = legendreValues(count, 1 + Math.log(r) / length, 3);
  const term = (order: number, ...factors: number[]): Float64Array =>
    mix(
      rows,
      rows.map((_, k) => (factors[k] ?? 0) / (length ** k * r ** order)),
    );
  return {
    value: term(0, 1),
    slope: term(1, 0, 1),
    turn: term(1, m),
    radial: term(2, 0, -1, 1),
    hoop: term(2, -m * m, 1),
    twist: term(2, -m, m),
    shear: term(3, 2 * m * m, -m * m, -2, 1),
    cross: term(3, -(m ** 3), 0, m),
  };
}

/** Integrates over r dr, in pieces between the cuts. Radii are shares of the outer one. */
export function radialRule(hole: number, count: number, cuts: readonly number[] = []): Rule {
  const shares = hole ? cuts.map((r) => 1 - Math.log(r) / Math.log(hole)) : cuts;
  const rule = compositeRule(shares, count, 1);
  const points = rule.points.map((s) => (hole ? hole ** (1 - s) : s));
  const stretch = (r: number): number => (hole ? -Math.log(hole) * r : 1);
  return { points, weights: rule.weights.map((w, q) => w * points[q] * stretch(points[q])) };
}

/** A factor on the product of two strains. */
export type Energy = readonly (readonly [number, keyof Strains, keyof Strains])[];

/** Radii are shares of the outer one. */
export class RadialBasis {
  /** Each function's coefficients on the polynomials. */
  readonly functions: Matrix;
  private readonly hole: number;
  private readonly rule: Rule;
  private readonly strains: readonly Strains[];
  private readonly sampled = new Map<keyof Strains, Matrix>();

  constructor(
    private readonly count: number,
    readonly m: number,
    { inner, outer, rims }: RoundPlate,
  ) {
    this.hole = inner / outer;
    this.rule = radialRule(this.hole, inner ? count + 30 : 2 * count + m);
    this.strains = Array.from(this.rule.points, (r) => this.polynomials(r));
    const energy = (coefficients: Float64Array): Float64Array =>
      Float64Array.from(
        (['value', 'radial', 'hoop', 'twist'] as const).flatMap((name) => [
          ...this.samples(name, coefficients),
        ]),
      );
    const units = zeros(count).map((row, k) => row.fill(1, k, k + 1));
    const conditions = rims.flatMap(({ at, deflection, slope }) => {
      const there = this.polynomials(at / outer);
      return [...(deflection ? [there.value] : []), ...(slope ? [there.slope] : [])];
    });
    this.functions = orthonormalised(
      conditions.reduce(constrained, orthonormalised(units, energy)),
      energy,
    );
  }

  polynomials(r: number): Strains {
    const { count, m, hole } = this;
    return hole ? onRing(count, m, r, hole) : onDisc(count, m, r);
  }

  /** A strain at the rule's points, weighted so that products integrate. */
  private samples(name: keyof Strains, coefficients: Float64Array): Float64Array {
    return this.rule.weights.map((w, q) => Math.sqrt(w) * dot(this.strains[q][name], coefficients));
  }

  private ofAll(name: keyof Strains): Matrix {
    if (!this.sampled.has(name))
      this.sampled.set(
        name,
        this.functions.map((own) => this.samples(name, own)),
      );
    return this.sampled.get(name)!;
  }

  assemble(energy: Energy): Rows {
    const terms = energy.map(([factor, a, b]) => [factor, this.ofAll(a), this.ofAll(b)] as const);
    return this.functions.map((_, i) => ({
      start: 0,
      weights: Float64Array.from(this.functions, (_, j) =>
        terms.reduce((total, [factor, a, b]) => total + factor * dot(a[i], b[j]), 0),
      ),
    }));
  }
}
