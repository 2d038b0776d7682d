/** A function of an operator with constant coefficients, as factors on the modes that diagonalise it. */
import type { Algebra, GridArray, Term } from '../../backend/algebra.js';
import { pointCount, type Shape, triple } from '../../discrete/grid.js';
import type { AxisModes, ModeSymbol } from '../../discrete/modes.js';
import { largest } from '../../linalg/rows.js';

/** weight × the product of each axis' symbol. An axis without one counts as 1. */
export interface Monomial {
  readonly weight: number;
  readonly symbols: readonly (ModeSymbol | undefined)[];
}

/** Sets `out` to the real and the imaginary part of f(re + i im). It must be real on the real axis. */
export type ModeFunction = (re: number, im: number, out: Float64Array) => void;

/** The inverse, but 0 on what the operator does not see. */
export const pseudoInverse: ModeFunction = (re, im, out) => {
  const square = re * re + im * im || 1;
  out[0] = re / square;
  out[1] = -im / square;
};

/** A derivative of these orders, if the modes are of use for it. */
export function monomialOf(
  modes: readonly AxisModes[],
  orders: readonly number[],
  weight: number,
): Monomial | undefined {
  const symbols = modes.map((own, axis) =>
    orders[axis] > 0 ? own.symbol(orders[axis]) : undefined,
  );
  return symbols.every((symbol, axis) => symbol || !orders[axis]) ? { weight, symbols } : undefined;
}

/** The operator's eigenvalues along one line of modes, with each axis' symbol conjugated where `signs` has −1. */
function eigenvaluesAlong(
  operator: readonly Monomial[],
  at: readonly number[],
  signs: readonly number[],
  [re, im]: readonly Float64Array[],
): void {
  re.fill(0);
  im.fill(0);
  for (const { weight, symbols } of operator) {
    let [a, b] = [weight, 0];
    for (const axis of [1, 2]) {
      const symbol = symbols[axis];
      if (!symbol || symbol.strides) continue;
      const [c, d] = [symbol.own[at[axis]], signs[axis] * symbol.partner[at[axis]]];
      [a, b] = [a * c - b * d, a * d + b * c];
    }
    const along = symbols[0]?.strides ? undefined : symbols[0];
    const outer = symbols.findIndex((symbol) => symbol?.strides);
    const nested = symbols[outer];
    const [step, alongY, alongZ] = nested?.strides ?? [0, 0, 0];
    for (let x = 0, place = at[1] * alongY + at[2] * alongZ; x < re.length; x++, place += step) {
      let c = along ? along.own[x] : 1;
      let d = along ? signs[0] * along.partner[x] : 0;
      if (nested) {
        const e = nested.own[place];
        const f = signs[outer] * nested.partner[place];
        [c, d] = [c * e - d * f, c * f + d * e];
      }
      re[x] += a * c - b * d;
      im[x] += a * d + b * c;
    }
  }
}

export interface ModeTable {
  readonly flips?: Term['flips'];
  readonly values: Float64Array;
}

/**
 * An axis whose symbol is complex couples each mode with its partner. So f is one table for each set
 * of such axes, on the modes flipped along those: the mean over the conjugations s of f(λ(s)) Π s/i.
 */
export function modeTables(
  modes: readonly Pick<AxisModes, 'count' | 'pairing'>[],
  shape: Shape,
  operator: readonly Monomial[],
  f: ModeFunction,
): ModeTable[] {
  const coupled = [...modes.keys()].filter((axis) =>
    operator.some(({ symbols }) => symbols[axis]?.partner.some(Boolean)),
  );
  const sets = Array.from({ length: 2 ** coupled.length }, (_, bits) =>
    coupled.filter((_, k) => bits & (1 << k)),
  );
  const tables = sets.map(() => new Float64Array(pointCount(shape)));
  const counts = triple((axis) => modes[axis]?.count ?? 1);
  const [re, im] = [0, 1].map(() => new Float64Array(counts[0]));
  const out = new Float64Array(2);
  // Conjugating every axis conjugates f, so half of the choices are enough.
  const choices = sets.filter((set) => !set.includes(coupled[0]));
  for (const conjugated of choices) {
    const signs = triple((axis) => (conjugated.includes(axis) ? -1 : 1));
    const weights = sets.map(
      (set) =>
        set.reduce((sign, axis) => sign * signs[axis], set.length % 4 < 2 ? 1 : -1) /
        choices.length,
    );
    for (let z = 0; z < counts[2]; z++) {
      for (let y = 0; y < counts[1]; y++) {
        eigenvaluesAlong(operator, [0, y, z], signs, [re, im]);
        for (let x = 0, point = (z * shape[1] + y) * shape[0]; x < re.length; x++, point++) {
          f(re[x], im[x], out);
          for (let k = 0; k < tables.length; k++)
            tables[k][point] += weights[k] * out[sets[k].length % 2];
        }
      }
    }
  }
  return sets.map((set, k) => ({
    flips:
      k > 0
        ? modes.map(({ pairing }, axis) => (set.includes(axis) ? pairing : undefined))
        : undefined,
    values: tables[k],
  }));
}

export type Transforms = readonly Pick<AxisModes, 'forward' | 'backward' | 'rank'>[];

/** To the modes or back from them. The source may be the target. */
export function transformModes(
  algebra: Algebra,
  modes: Transforms,
  way: 'forward' | 'backward',
  source: GridArray,
  target: GridArray,
): void {
  const ranks = [...new Set([0, ...modes.map(({ rank = 0 }) => rank)])].sort();
  (way === 'forward' ? ranks : ranks.reverse()).forEach((rank, k) =>
    algebra.transform(
      modes.map((own) => ((own.rank ?? 0) === rank ? own[way] : undefined)),
      k === 0 ? source : target,
      target,
    ),
  );
}

/** Tables of modes on a backend. */
export class Multiplier {
  private readonly arrays: GridArray[] = [];
  private parts: Omit<Term, 'array'>[] = [];

  constructor(private readonly algebra: Algebra) {}

  /** It overwrites the tables' values. */
  set(tables: readonly ModeTable[]): this {
    const { algebra, arrays } = this;
    this.parts = tables.map(({ flips, values }, k) => {
      // Whatever the units, the table stays within float32.
      const weight = largest(values) || 1;
      for (let point = 0; point < values.length; point++) values[point] /= weight;
      algebra.write((arrays[k] ??= algebra.create()), values);
      return { weight, factor: arrays[k], flips };
    });
    return this;
  }

  /** The function applied to coefficients of modes. These cannot be the sum's target. */
  terms(array: GridArray, weight = 1): Term[] {
    return this.parts.map((part) => ({ ...part, array, weight: weight * part.weight }));
  }

  /** The function applied to values at the nodes. The source may be the target, and `spare` is neither. */
  apply(modes: Transforms, source: GridArray, target: GridArray, spare: GridArray): void {
    const { algebra } = this;
    transformModes(algebra, modes, 'forward', source, spare);
    algebra.combine(target, this.terms(spare));
    transformModes(algebra, modes, 'backward', target, target);
  }
}
