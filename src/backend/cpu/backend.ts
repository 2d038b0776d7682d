/** The float64 backend: the oracle, the path for the papers' digits, and the fallback. */
import type { Backend, Report, StageCommand, Weighted } from '../backend.js';
import { Coefficients } from '../coefficients.js';
import { type Box, pointCount, type Shape } from '../../discrete/grid.js';
import { dot } from '../../discrete/radius.js';
import { boundaryExpressions, type DiscreteSystem } from '../../discrete/system.js';
import type { ParameterValues } from '../../language/evaluate.js';
import { boundaryLoop, newSlopes } from './boundary.js';
import { type Inputs, LoopWriter, storingLoop, monitorLoop } from './loops.js';
import { type Product, product } from './products.js';

/** Milliseconds of work between turns of the event loop. */
const SLICE = 40;

function addScaled(total: Float64Array, weight: number, values: Float64Array): void {
  if (weight !== 0) for (let p = 0; p < total.length; p++) total[p] += weight * values[p];
}

function addDifference(
  total: Float64Array,
  weight: number,
  a: Float64Array,
  b: Float64Array,
): void {
  for (let p = 0; p < total.length; p++) total[p] += weight * (a[p] - b[p]);
}

function largestIn(values: Float64Array, [nx, ny]: Shape, { from, to }: Box): number {
  let most = 0;
  for (let z = from[2]; z < to[2]; z++) {
    for (let y = from[1]; y < to[1]; y++) {
      const line = (z * ny + y) * nx;
      for (let p = line + from[0]; p < line + to[0]; p++)
        most = Math.max(most, Math.abs(values[p]));
    }
  }
  return Number.isNaN(most) ? Infinity : most;
}

export class CpuBackend implements Backend {
  readonly epsilon = 2 ** -53;
  readonly largest = 1e150;
  private readonly coefficients: Coefficients;
  private readonly writer: LoopWriter;
  private readonly products: Product[];
  private readonly computeRates: ReturnType<typeof storingLoop>;
  private readonly computeFactors: ReturnType<typeof storingLoop>;
  private readonly computeMonitors: ReturnType<typeof monitorLoop>;
  private readonly applyBoundary: ReturnType<typeof boundaryLoop>;
  private readonly inputs: Inputs & { tables: Float64Array[] };
  private readonly slopes: Float64Array[];
  private readonly rates: Float64Array[];
  private readonly scratch: Float64Array;
  private registers: Float64Array[][] = [];
  private measured: number[];
  private parameters: ParameterValues = new Map();
  private sliceEnd = performance.now() + SLICE;

  constructor(
    private readonly system: DiscreteSystem,
    dense: boolean,
  ) {
    const { states, derivatives, monitors, boundary, problem, shape } = system;
    this.coefficients = new Coefficients(
      states.map(({ rate }) => rate),
      [...boundaryExpressions(boundary), ...monitors.map(({ expression }) => expression)],
      problem.axes,
      problem.seed,
    );
    this.writer = new LoopWriter(system, this.coefficients);
    this.products = derivatives.map(({ operator, axis }) => product(operator, shape, axis, dense));
    this.computeRates = storingLoop(
      this.writer,
      states.map(({ rate }) => rate),
    );
    this.computeFactors = storingLoop(
      this.writer,
      monitors.map(({ expression }) => expression),
    );
    this.computeMonitors = monitorLoop(this.writer);
    this.applyBoundary = boundaryLoop(this.writer);
    this.scratch = new Float64Array(pointCount(shape));
    const derived = derivatives.map(() => new Float64Array(pointCount(shape)));
    this.inputs = { states: [], derivatives: derived, tables: [], scalars: [] };
    this.slopes = newSlopes(this.writer);
    this.rates = this.writer.newStates();
    this.measured = states.map(() => 0);
  }

  register(index: number): Float64Array[] {
    return (this.registers[index] ??= this.writer.newStates());
  }

  private inputsFor(register: number, time: number): Inputs {
    this.inputs.states = this.register(register);
    this.inputs.scalars = this.coefficients.scalarsAt(time, this.parameters);
    return this.inputs;
  }

  private differentiated(register: number, time: number): Inputs {
    const inputs = this.inputsFor(register, time);
    const { derivatives } = this.system;
    derivatives.forEach(({ inner, state, slopes }, index) => {
      const source = inner ? inputs.derivatives[derivatives.indexOf(inner)] : inputs.states[state];
      this.products[index](
        source,
        inputs.derivatives[index],
        slopes.map((k) => this.slopes[k]),
      );
    });
    return inputs;
  }

  /** The rates at the register last imposed. The arrays are reused by the next call. */
  ratesAt(register: number, time: number): Float64Array[] {
    this.computeRates(this.differentiated(register, time), this.rates);
    for (const { state, inverse } of this.system.massMatrices) {
      this.scratch.set(this.rates[state]);
      inverse.forEach((row, node) => (this.rates[state][node] = dot(row, this.scratch)));
    }
    return this.rates;
  }

  /** Each of the system's monitors at every point, with its sign. */
  factorsAt(register: number, time: number): Float64Array[] {
    const factors = this.system.monitors.map(() => new Float64Array(this.scratch.length));
    this.computeFactors(this.differentiated(register, time), factors);
    return factors;
  }

  setParameters(parameters: ParameterValues): void {
    this.parameters = parameters;
    this.coefficients.refreshTables(
      parameters,
      (index, values) => (this.inputs.tables[index] = values),
    );
  }

  write(register: number, state: number, values: Float64Array): void {
    this.register(register)[state].set(values);
  }

  async read(register: number, state: number, lines?: readonly number[]): Promise<Float64Array> {
    const values = this.register(register)[state];
    if (!lines) return values.slice();
    const [nx] = this.system.shape;
    const picked = new Float64Array(lines.length * nx);
    lines.forEach((line, k) => picked.set(values.subarray(line * nx, (line + 1) * nx), k * nx));
    return picked;
  }

  impose(register: number, time: number): void {
    this.applyBoundary(this.inputsFor(register, time), this.slopes);
  }

  stage({ time, source, target, rate, differences, addend, accumulator }: StageCommand): void {
    const increment = this.scratch;
    this.ratesAt(source, time).forEach((rates, state) => {
      const own = this.register(source)[state];
      for (let p = 0; p < own.length; p++) increment[p] = rate * rates[p];
      for (const { register, weight } of differences) {
        addDifference(increment, weight, this.register(register)[state], own);
      }
      if (addend) addScaled(increment, addend.weight, this.register(addend.register)[state]);
      if (accumulator) {
        const accumulated = this.register(accumulator.register)[state];
        const { feed, keep, ofIncrement, ofRate } = accumulator;
        addScaled(increment, feed, accumulated);
        for (let p = 0; p < own.length; p++) {
          accumulated[p] =
            (keep === 0 ? 0 : keep * accumulated[p]) +
            ofIncrement * increment[p] +
            ofRate * rates[p];
        }
      }
      const out = this.register(target)[state];
      for (let p = 0; p < own.length; p++) out[p] = own[p] + increment[p];
    });
  }

  measure(terms: readonly Weighted[], origin?: number): void {
    this.system.states.forEach(({ evolved }, state) => {
      const total = this.scratch.fill(0);
      for (const { register, weight } of terms) {
        const values = this.register(register)[state];
        if (origin === undefined) addScaled(total, weight, values);
        else addDifference(total, weight, values, this.register(origin)[state]);
      }
      this.measured[state] = Math.max(
        this.measured[state],
        largestIn(total, this.system.shape, evolved),
      );
    });
  }

  async report(register: number, time: number): Promise<Report> {
    const { shape } = this.system;
    const { measured } = this;
    const monitored: number[] = [];
    this.computeMonitors(this.differentiated(register, time), monitored);
    this.measured = measured.map(() => 0);
    const whole: Box = { from: [0, 0, 0], to: shape };
    const sizes = this.register(register).map((values) => largestIn(values, shape, whole));
    return { sizes, measured, monitored };
  }

  pause(): Promise<void> | undefined {
    if (performance.now() < this.sliceEnd) return undefined;
    return new Promise((resolve) => {
      setTimeout(() => {
        this.sliceEnd = performance.now() + SLICE;
        resolve();
      });
    });
  }

  dispose(): void {
    this.registers = [];
  }
}
