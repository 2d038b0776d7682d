/** The matrices shift × M − J of an implicit step, with the boundary conditions as rows of their own. */
import type { Linearisation } from '../../../discrete/linearisation.js';
import { BandFactors, newParts, type Parts } from '../../../linalg/complex-band.js';
import { Envelope } from '../../../linalg/envelope.js';
import { ALPHA, BETA, GAMMA } from './tableau.js';

/** They solve in place, in the order of the linearisation's unknowns. */
export interface Solvers {
  readonly factors: readonly [real: BandFactors, complex: BandFactors];
  /** Each row's largest entry, or Infinity if its residual does not vanish at the solution. */
  readonly stiffness: Float64Array;
  real(x: Float64Array): void;
  complex(x: Float64Array, y: Float64Array): void;
}

/** Factors are kept for so many sizes of step, within so many bytes. */
const [MOST_KEPT, MOST_BYTES] = [16, 2 ** 26];

/** Factors serve the steps that round to theirs, as those between equally spaced times do. */
function rounded(step: number): number {
  const unit = 2 ** (Math.floor(Math.log2(step)) - 30);
  return Math.round(step / unit) * unit;
}

function doubled(values: Float64Array): Float64Array<ArrayBuffer> {
  const longer = new Float64Array(2 * values.length);
  longer.set(values);
  return longer;
}

export class NewtonMatrix {
  /** Row, column and value of each entry, by their places in the band. */
  private entries = new Float64Array(3 * 1024);
  private length = 0;
  private linearisation!: Linearisation;
  private envelope!: Envelope;
  /** Each row's largest entry. */
  private readonly sizes: Float64Array;
  private readonly stiffness: Float64Array;
  private readonly sides: Parts;
  private work = newParts(0, false);
  private readonly kept = new Map<number, Solvers>();
  /** Factors that are out of date. Fresh memory costs as much as a narrow factorisation. */
  private readonly spent: Solvers[] = [];

  /** `order` has each unknown's place in the band. */
  constructor(private readonly order: Int32Array) {
    this.sizes = new Float64Array(order.length);
    this.stiffness = new Float64Array(order.length);
    this.sides = newParts(order.length, false);
  }

  /** Takes a new Jacobian, and drops the factors of the last. */
  set(linearisation: Linearisation): void {
    const { order, sizes } = this;
    const firsts = order.map((_, place) => place);
    const lasts = firsts.slice();
    const include = (i: number, j: number): void => {
      if (j < firsts[i]) firsts[i] = j;
      if (j > lasts[i]) lasts[i] = j;
    };
    sizes.fill(0);
    this.length = 0;
    linearisation.forEach((row, column, value) => {
      if (this.length === this.entries.length) this.entries = doubled(this.entries);
      this.entries[this.length++] = order[row];
      this.entries[this.length++] = order[column];
      this.entries[this.length++] = value;
      sizes[order[row]] = Math.max(sizes[order[row]], Math.abs(value));
      include(order[row], order[column]);
    });
    for (const [row, column] of linearisation.coupled) include(order[row], order[column]);
    const { isCondition, isConstraint, coupled } = linearisation;
    for (let row = 0; row < order.length; row++)
      this.stiffness[row] =
        isCondition[row] || isConstraint[row] || coupled.length > 0 ? Infinity : sizes[order[row]];
    [this.linearisation, this.envelope] = [linearisation, new Envelope(firsts, lasts)];
    if (this.work[0].length < this.envelope.length)
      this.work = newParts(this.envelope.length, false);
    this.spent.push(...this.kept.values());
    this.kept.clear();
  }

  /** The factors, and the weight of each place's right-hand side. */
  private factor(
    real: number,
    imaginary: number,
    spent?: BandFactors,
  ): [BandFactors, Float64Array] {
    const { order, entries, envelope, sizes } = this;
    const { isCondition, isConstraint, coupled } = this.linearisation;
    const { origins, length } = envelope;
    const re = this.work[0].subarray(0, length).fill(0);
    const im = this.work[1].subarray(0, imaginary === 0 ? 0 : length).fill(0);
    const addShift = (i: number, j: number, weight: number): void => {
      re[origins[i] + j] += real * weight;
      if (imaginary !== 0) im[origins[i] + j] += imaginary * weight;
    };
    // Rows of very different sizes would mislead the pivoting.
    const [scales, modulus] = [new Float64Array(order.length), Math.hypot(real, imaginary)];
    for (let row = 0; row < order.length; row++) {
      const i = order[row];
      const isShifted = !isCondition[row] && !isConstraint[row];
      scales[i] = 1 / (sizes[i] + (isShifted ? modulus : 0));
      if (isShifted) addShift(i, i, scales[i]);
    }
    for (let k = 0; k < this.length; k += 3) {
      const i = entries[k] | 0;
      re[origins[i] + (entries[k + 1] | 0)] -= entries[k + 2] * scales[i];
    }
    for (const [row, column, value] of coupled)
      addShift(order[row], order[column], value * scales[order[row]]);
    for (let row = 0; row < order.length; row++) if (isCondition[row]) scales[order[row]] = 0;
    return [new BandFactors(envelope, [re, im], spent), scales];
  }

  /** M x, scaled and in the band's order. */
  private toBand(x: Float64Array, scales: Float64Array, out: Float64Array): Float64Array {
    const { order } = this;
    for (const [row, column, value] of this.linearisation.coupled) x[row] += value * x[column];
    for (let row = 0; row < order.length; row++) {
      const i = order[row];
      // The rate in a condition's row need not be a number.
      out[i] = scales[i] === 0 ? 0 : x[row] * scales[i];
    }
    return out;
  }

  private fromBand(values: Float64Array, x: Float64Array): void {
    const { order } = this;
    for (let row = 0; row < order.length; row++) x[row] = values[order[row]];
  }

  private newSolvers(step: number): Solvers {
    const { kept, spent } = this;
    const [oldest] = kept;
    const bytes = oldest ? oldest[1].factors[0].bytes + oldest[1].factors[1].bytes : 0;
    if (kept.size >= Math.max(2, Math.min(MOST_KEPT, MOST_BYTES / bytes))) {
      kept.delete(oldest[0]);
      spent.push(oldest[1]);
    }
    const old = spent.pop()?.factors;
    const [real, realScales] = this.factor(GAMMA / step, 0, old?.[0]);
    const [complex, scales] = this.factor(ALPHA / step, BETA / step, old?.[1]);
    const [a, b] = this.sides;
    return {
      factors: [real, complex],
      stiffness: this.stiffness,
      real: (x) => {
        real.solveReal(this.toBand(x, realScales, a));
        this.fromBand(a, x);
      },
      complex: (x, y) => {
        complex.solveComplex(this.toBand(x, scales, a), this.toBand(y, scales, b));
        this.fromBand(a, x);
        this.fromBand(b, y);
      },
    };
  }

  /** They depend on nothing but the Jacobian and the step, so keeping them changes no result. */
  solversFor(step: number): Solvers {
    const { kept } = this;
    const key = rounded(step);
    const solvers = kept.get(key) ?? this.newSolvers(key);
    kept.delete(key);
    kept.set(key, solvers);
    return solvers;
  }
}
