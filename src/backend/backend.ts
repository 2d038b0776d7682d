/**
 * What time stepping needs of a backend: numbered registers that each hold every state, and a few
 * commands on them. Commands take effect in order, but may run later; only reads wait.
 */
import type { ParameterValues } from '../language/evaluate.js';

export interface Weighted {
  readonly register: number;
  readonly weight: number;
}

/**
 * With L the rates at `source` and `time`:
 *
 *     increment = rate × L + Σ pull × (its register − source) + addend × its register + feed × accumulator
 *     target = source + increment
 *     accumulator = keep × accumulator + ofIncrement × increment + ofRate × L
 */
export interface StageCommand {
  readonly time: number;
  readonly source: number;
  readonly target: number;
  readonly rate: number;
  /** With `addend`, at most two registers other than the target. */
  readonly differences: readonly Weighted[];
  readonly addend?: Weighted;
  readonly accumulator?: {
    readonly register: number;
    readonly feed: number;
    readonly keep: number;
    readonly ofIncrement: number;
    readonly ofRate: number;
  };
}

/** Which parts of a `StageCommand` a run can have. */
export interface StageNeeds {
  /** A second register other than the target, pulled or pushed. */
  readonly usesSecond: boolean;
  /** A pull towards the target's old value. */
  readonly usesResult: boolean;
  readonly usesAccumulator: boolean;
}

/** Largest absolute values. One that is not finite is reported as Infinity. */
export interface Report {
  /** Of each state. */
  readonly sizes: number[];
  /** Of each state in what was measured since the last report. */
  readonly measured: number[];
  /** Of each of the system's monitors, over the points where it is finite. */
  readonly monitored: number[];
}

export interface Backend {
  /** The relative rounding error of its numbers. */
  readonly epsilon: number;
  /** A state beyond this size has blown up. */
  readonly largest: number;
  setParameters(parameters: ParameterValues): void;
  write(register: number, state: number, values: Float64Array): void;
  /** The whole state, or the listed lines along x, one after another. */
  read(register: number, state: number, lines?: readonly number[]): Promise<Float64Array>;
  /** Applies the boundary conditions. A stage's source must be the register last imposed. */
  impose(register: number, time: number): void;
  /** `dither`, from `ditherFor`, lets a short float round without bias. */
  stage(command: StageCommand, dither: number): void;
  /** Takes Σ weight × (register − origin), of up to three terms, over the evolved nodes. */
  measure(terms: readonly Weighted[], origin?: number): void;
  /** Looks at the register last imposed. */
  report(register: number, time: number): Promise<Report>;
  /** Gives a promise when it is time to let the device catch up or the event loop run. */
  pause(): Promise<void> | undefined;
  dispose(): void;
}

/** A stage that only leaves the rates at `source` in a register. It overwrites `scratch`. */
export const ratesInto = (
  register: number,
  time: number,
  source: number,
  scratch: number,
): StageCommand => ({
  time,
  source,
  target: scratch,
  rate: 0,
  differences: [],
  accumulator: { register, feed: 0, keep: 0, ofIncrement: 0, ofRate: 1 },
});

/** The integral of an expression over the domain, and that of its absolute value. */
export interface Integral {
  readonly value: number;
  readonly absolute: number;
}

/** Integrates some expressions of the states in a backend's register. */
export interface Integrator {
  integrate(register: number, time: number, parameters: ParameterValues): Promise<Integral[]>;
  dispose(): void;
}
