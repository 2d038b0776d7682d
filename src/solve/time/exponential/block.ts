/** One block of the constant part on a backend: its modes, its operator, and the scheme's weights for a step. */
import type { Algebra, GridArray, Term } from '../../../backend/algebra.js';
import { type Block, ordersOf } from '../../../discrete/constant-terms.js';
import { modesIn } from '../../../discrete/curved/modes.js';
import { type Shape, triple } from '../../../discrete/grid.js';
import type { AxisModes } from '../../../discrete/modes.js';
import { splitSymbols } from '../../../discrete/split.js';
import type { DiscreteSystem } from '../../../discrete/system.js';
import { evaluate, type ParameterValues } from '../../../language/evaluate.js';
import { parametersIn } from '../../../language/expression.js';
import {
  type ModeTable,
  modeTables,
  type Monomial,
  monomialOf,
  Multiplier,
  transformModes,
} from '../../linear/multiplier.js';
import { needsExactModes } from '../fit.js';
import { matrixWeightsAt, type Weight, WEIGHTS, weightsAt } from './weights.js';

/** The axes along which a table's modes are flipped, as bits. */
const axesOf = ({ flips = [] }: ModeTable): number =>
  flips.reduce((bits, flip, axis) => bits | (flip ? 1 << axis : 0), 0);

const bitCount = (bits: number): number => (bits & 1) + ((bits >> 1) & 1) + (bits >> 2);

/** The common case, of one state with even derivatives. */
function fillRealWeights(
  values: Float64Array,
  step: number,
  [a, b, c, d, e, f]: readonly Float64Array[],
): void {
  const out = new Float64Array(2 * WEIGHTS.length);
  for (let point = 0; point < values.length; point++) {
    weightsAt(step * values[point], 0, out);
    a[point] = step * out[0];
    b[point] = step * out[2];
    c[point] = step * out[4];
    d[point] = step * out[6];
    e[point] = step * out[8];
    f[point] = step * out[10];
  }
}

/**
 * Fills the tables of each entry and weight, from those of the operator's entries. As in `modeTables`,
 * a flip stands for ±i, and the choices of sign are averaged.
 */
function fillWeights(
  entries: readonly ModeTable[][],
  sets: readonly number[],
  step: number,
  tables: readonly Float64Array[][],
): void {
  const coupled = sets.reduce((all, set) => all | set);
  const choices = sets.filter((set) => !(set & coupled & -coupled));
  const [z, out] = [new Float64Array(8), new Float64Array(2 * tables.length)];
  const parts = entries.flatMap((own, entry) => own.map((table) => ({ entry, table })));
  const [inputs, outputs] = [parts.map(({ table }) => table.values), tables.flat()];
  const into = parts.map(({ entry, table }) => 2 * entry + (bitCount(axesOf(table)) % 2));
  const from = tables.flatMap((_, k) => sets.map((set) => 2 * k + (bitCount(set) % 2)));
  if (inputs.length === 1) return fillRealWeights(inputs[0], step, outputs);
  for (const conjugated of choices) {
    const sign = (set: number): number =>
      (-1) ** (bitCount(set & conjugated) + (bitCount(set) >> 1));
    const gains = Float64Array.from(parts, ({ table }) => step * sign(axesOf(table)));
    const shares = Float64Array.from(
      tables.flatMap(() => sets.map((set) => (step * sign(set)) / choices.length)),
    );
    const isFirst = conjugated === choices[0];
    for (let point = 0; point < outputs[0].length; point++) {
      for (let k = 0; k < 2 * entries.length; k++) z[k] = 0;
      for (let k = 0; k < inputs.length; k++) z[into[k]] += gains[k] * inputs[k][point];
      if (entries.length === 1) weightsAt(z[0], z[1], out);
      else matrixWeightsAt(z, out);
      for (let k = 0; k < outputs.length; k++)
        outputs[k][point] = (isFirst ? 0 : outputs[k][point]) + shares[k] * out[from[k]];
    }
  }
}

/** Entries of a matrix, row by row. Without derivatives they are numbers, and need no arrays. */
type Entries = (Multiplier | number)[];

export class ExponentialBlock {
  readonly states: readonly number[];
  private modes: readonly AxisModes[] = [];
  private readonly shape: Shape;
  private readonly isUniform: boolean;
  /** The parameters that the modes follow, and those that the operator does. */
  private readonly follows: readonly string[][];
  private keys: string[] = [];
  private entries: ModeTable[][] = [];
  private readonly matrices = new Map<Weight | 'operator', Entries>();
  private scratch: Float64Array[][] = [];

  constructor(
    private readonly algebra: Algebra,
    private readonly system: DiscreteSystem,
    private readonly block: Block,
    private readonly isSplit: boolean,
  ) {
    this.states = block.states;
    this.isUniform = ordersOf(block, system.problem.axes.length).every((order) => order === 0);
    this.shape = this.isUniform ? triple(() => 1) : system.shape;
    const conditions = system.closures.flatMap(({ residuals }) => residuals);
    const rates = block.states.map((state) => system.states[state].rate);
    const factors = block.terms.map(({ factor }) => factor);
    this.follows = [conditions, [...conditions, ...factors, ...(isSplit ? rates : [])]].map(
      (own) => [...parametersIn(own)],
    );
  }

  get isExact(): boolean {
    return this.modes.every(({ isExact }) => isExact);
  }

  private monomials(row: number, column: number, parameters: ParameterValues): Monomial[] {
    if (this.isSplit) return splitSymbols(this.system, row, column, parameters);
    return this.block.terms
      .filter((own) => own.row === row && own.column === column)
      .map(({ term, factor }) =>
        monomialOf(this.modes, term.space, evaluate(factor, { parameters }))!,
      );
  }

  private load(name: Weight | 'operator', entries: readonly ModeTable[][]): void {
    const before = this.matrices.get(name);
    const loaded = entries.map((tables, k) => {
      if (this.isUniform) return tables[0].values[0];
      const used = tables.filter(({ values }) => values.some(Boolean));
      return ((before?.[k] as Multiplier | undefined) ?? new Multiplier(this.algebra)).set(used);
    });
    this.matrices.set(name, loaded);
  }

  private loadOperator(parameters: ParameterValues): void {
    const { states, shape, modes } = this;
    this.entries = states.flatMap((row) =>
      states.map((column) =>
        modeTables(
          this.isUniform ? [] : modes,
          shape,
          this.monomials(row, column, parameters),
          (re, im, out) => {
            out[0] = re;
            out[1] = im;
          },
        ),
      ),
    );
    this.load(
      'operator',
      this.entries.map((tables) => tables.map((own) => ({ ...own, values: own.values.slice() }))),
    );
  }

  private loadWeights(step: number): void {
    const { entries, modes } = this;
    const coupled = entries.flat().reduce((bits, table) => bits | axesOf(table), 0);
    const sets = [...Array(8).keys()].filter((set) => !(set & ~coupled));
    if (this.scratch[0]?.length !== sets.length) {
      const size = entries[0][0].values.length;
      this.scratch = entries.flatMap(() =>
        WEIGHTS.map(() => sets.map(() => new Float64Array(size))),
      );
    }
    fillWeights(entries, sets, step, this.scratch);
    const flips = sets.map((set) =>
      set ? modes.map(({ pairing }, axis) => (set & (1 << axis) ? pairing : undefined)) : undefined,
    );
    WEIGHTS.forEach((name, k) => {
      const tables = entries.map((_, entry) => this.scratch[entry * WEIGHTS.length + k]);
      this.load(
        name,
        tables.map((own) => own.map((values, j) => ({ values, flips: flips[j] }))),
      );
    });
  }

  /** What it loads depends on its arguments alone, so a resumed run takes the same. */
  prepare(parameters: ParameterValues, step: number): void {
    const { system, block } = this;
    const keys = this.follows.map((names) => `${names.map((name) => parameters.get(name))}`);
    keys.push(`${keys[1]} ${step}`);
    const [hasNewModes, hasNewOperator, hasNewWeights] = keys.map((key, k) => key !== this.keys[k]);
    if (hasNewModes) {
      const { axes, timing } = system.problem;
      const environment = { parameters, time: timing.start };
      const preference = needsExactModes(system, block) ? 'exact' : 'fast';
      this.modes = modesIn(
        system,
        block.states[0],
        ordersOf(block, axes.length),
        { environment },
        preference,
      );
    }
    if (hasNewOperator) this.loadOperator(parameters);
    if (hasNewWeights) this.loadWeights(step);
    this.keys = keys;
  }

  transform(direction: 'forward' | 'backward', source: GridArray, target: GridArray): void {
    transformModes(this.algebra, this.modes, direction, source, target);
  }

  /** A row of a matrix times the modes of the block's states. `vector` has an array for every state. */
  terms(
    name: Weight | 'operator',
    state: number,
    vector: readonly GridArray[],
    weight = 1,
  ): Term[] {
    const { states } = this;
    return states.flatMap((column, k) => {
      const entry = this.matrices.get(name)![states.indexOf(state) * states.length + k];
      const array = vector[column];
      return typeof entry === 'number'
        ? { array, weight: weight * entry }
        : entry.terms(array, weight);
    });
  }
}
