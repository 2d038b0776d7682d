/** Functions along one side of a plate that obey its supports, and their integrals. */
import { EigenvalueDecomposition } from 'ml-matrix';
import { type Matrix, tabulate } from '../linalg/matrix.js';
import { addScaled, dot, mix, norm, type Rows } from '../linalg/rows.js';
import { distinctCuts } from '../model/domain.js';
import { gaussRule } from '../weights/jacobi.js';
import { legendreValues } from '../weights/legendre.js';
import type { Fixity } from './structure.js';

const UNIT = { from: 0, to: 1 };
/** The gradient theory's shear force holds fifth derivatives. */
const HIGHEST_ORDER = 5;
/** n polynomials miss a layer of width g by about exp(−n² g). Below this, it is added to them. */
const UNRESOLVED = 8;

export interface Rule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

export function compositeRule(cuts: readonly number[], count: number, length: number): Rule {
  const ends = [0, ...distinctCuts(cuts, UNIT), 1];
  const gauss = gaussRule(count);
  const over = (values: Float64Array, shifted: boolean): Float64Array =>
    Float64Array.from(
      ends
        .slice(1)
        .flatMap((to, k) =>
          Array.from(
            values,
            (value) => length * ((shifted ? ends[k] : 0) + (to - ends[k]) * value),
          ),
        ),
    );
  return { points: over(gauss.points, true), weights: over(gauss.weights, false) };
}

/** Makes the functions orthonormal under the product of their `samples`. */
export function orthonormalised(
  functions: Matrix,
  samples: (coefficients: Float64Array) => Float64Array,
): Matrix {
  const done: [Float64Array, Float64Array][] = [];
  for (const given of functions) {
    const coefficients = given.slice();
    for (let pass = 0; pass < 2; pass++) {
      const own = samples(coefficients);
      for (const [other, sampled] of done) addScaled(coefficients, -dot(sampled, own), other);
    }
    const size = norm(samples(coefficients));
    const unit = coefficients.map((value) => value / size);
    done.push([unit, samples(unit)]);
  }
  return done.map(([coefficients]) => coefficients);
}

/** One function fewer, all with a zero product with `condition`. */
export function constrained(functions: Matrix, condition: Float64Array): Matrix {
  const values = functions.map((coefficients) => dot(condition, coefficients));
  const pivot = values.reduce((best, v, k) => (Math.abs(v) > Math.abs(values[best]) ? k : best), 0);
  return functions.flatMap((own, k) =>
    k === pivot ? [] : mix([own, functions[pivot]], [1, -values[k] / values[pivot]]),
  );
}

export class PlateBasis {
  /** Each function's coefficients on the Legendre polynomials and the layers. */
  private readonly functions: Matrix;
  private readonly layers: readonly number[];
  /** The gradient length over the side's length. */
  private readonly width: number;
  private readonly usualRule: Rule;
  private readonly products = new Map<string, Matrix>();
  private readonly tables = new WeakMap<Float64Array, Rows[]>();

  constructor(
    private readonly count: number,
    private readonly length: number,
    ends: readonly Fixity[],
    gradientLength: number,
  ) {
    this.width = gradientLength / length;
    this.layers = this.width > 0 && count ** 2 * this.width < UNRESOLVED ? [0, 1] : [];
    this.usualRule = this.rule([]);
    const { points, weights } = this.usualRule;
    const raw = Array.from(points, (x) => this.raw(x / length));
    const sampled = (order: number, coefficients: Float64Array, factor = 1): Float64Array =>
      weights.map((w, q) => factor * Math.sqrt(w / length) * dot(raw[q][order], coefficients));
    const energy = (c: Float64Array): Float64Array =>
      Float64Array.of(...sampled(0, c), ...sampled(2, c), ...sampled(3, c, this.width));

    const size = count + this.layers.length;
    const units = Array.from({ length: size }, (_, k) => new Float64Array(size).fill(1, k, k + 1));
    // In the gradient theory, a clamped or simply supported edge holds the curvature too.
    const conditions = ends.flatMap(({ deflection, slope }, side) =>
      this.raw(side).filter((_, order) => [deflection, slope, deflection && this.width > 0][order]),
    );
    const allowed = conditions.reduce(constrained, orthonormalised(units, energy));
    // Functions that are orthogonal in both energy and mass are a beam's modes. They leave the
    // plate's matrix nearly diagonal, so no digits are lost however many there are.
    const stiff = orthonormalised(allowed, energy);
    const values = stiff.map((coefficients) => sampled(0, coefficients));
    const mass = values.map((a) => values.map((b) => dot(a, b)));
    const modes = new EigenvalueDecomposition(mass, { assumeSymmetric: true }).eigenvectorMatrix;
    const lowestFirst = stiff.map((_, k) => mix(stiff, modes.getColumn(k))).reverse();
    this.functions = orthonormalised(lowestFirst, (coefficients) => sampled(0, coefficients));
    this.products.set(
      '0,0',
      tabulate(this.size, (i, j) => (i === j ? length : 0)),
    );
  }

  get size(): number {
    return this.functions.length;
  }

  /** The polynomials and layers on [0, 1], by order of derivative. */
  private raw(s: number): Matrix {
    const { width } = this;
    return legendreValues(this.count, s, HIGHEST_ORDER).map((row, order) => {
      const layer = (side: number): number =>
        width ** 2 * ((2 * side - 1) / width) ** order * Math.exp(-Math.abs(s - side) / width);
      return Float64Array.of(...row, ...this.layers.map(layer));
    });
  }

  /** Integrates products of two functions, piece by piece between the given places. */
  rule(cuts: readonly number[], extraPoints = 0): Rule {
    const widths = [4, 16, 40].map((k) => k * this.width).filter((width) => width < 0.5);
    const layerCuts = this.layers.flatMap((side) => widths.map((width) => Math.abs(side - width)));
    const places = [...cuts.map((x) => x / this.length), ...layerCuts];
    return compositeRule(places, this.count + 12 + extraPoints, this.length);
  }

  /** Row i holds each function's derivative at coordinate i. */
  values(coordinates: Float64Array, order: number): Rows {
    if (!this.tables.has(coordinates)) {
      const raw = Array.from(coordinates, (x) => this.raw(x / this.length));
      const table = raw[0].map((_, k) =>
        raw.map((rows) => ({
          start: 0,
          weights: Float64Array.from(this.functions, (own) => dot(rows[k], own) / this.length ** k),
        })),
      );
      this.tables.set(coordinates, table);
    }
    return this.tables.get(coordinates)![order];
  }

  /** Row i integrates, by the rule, a derivative of function i times any samples. */
  moments({ points, weights }: Rule, order = 0): Rows {
    const rows = this.values(points, order);
    return this.functions.map((_, i) => ({
      start: 0,
      weights: weights.map((weight, q) => weight * rows[q].weights[i]),
    }));
  }

  /** Entry (i, j) integrates the product of these derivatives of functions i and j. */
  product(first: number, second: number): Matrix {
    const key = `${first},${second}`;
    if (!this.products.has(key)) {
      const others = this.values(this.usualRule.points, second).map(({ weights }) => weights);
      const rows = this.moments(this.usualRule, first).map(({ weights }) => mix(others, weights));
      this.products.set(key, rows);
    }
    return this.products.get(key)!;
  }
}
