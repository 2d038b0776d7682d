/** The public face of a running problem. */
import type { ErrorNorms } from '../analysis/observe.js';
import type { Family } from '../backend/backend.js';
import type { Complex } from '../linalg/complex.js';
import type { CoordinateName } from '../model/coordinates.js';
import type { AxisName } from '../model/spec.js';
import type { SchemeName } from '../model/timing.js';
import type { StepReason } from '../solve/time/batch.js';
import type { Brush } from './brush.js';

export interface AxisInfo {
  readonly name: AxisName;
  readonly from: number;
  readonly to: number;
  readonly periodic: boolean;
  readonly uniform: boolean;
  readonly basis: string;
  readonly nodes: Float64Array;
}

export interface ParameterInfo {
  readonly name: string;
  readonly value: number;
  readonly min?: number;
  readonly max?: number;
  /** The grid or the time span was computed from it, so `setParameter` refuses it. */
  readonly fixed: boolean;
}

/** What stays the same throughout a simulation, unless `backend: auto` moves it to the CPU to go on in float64. */
export interface SimulationInfo {
  readonly title?: string;
  readonly description?: string;
  readonly axes: readonly AxisInfo[];
  readonly coordinates?: CoordinateName;
  /**
   * With a `shape`: about how far each node lies inside its outline, and below 0 outside. It is 0 on the
   * outline, and it is cut off a few cells from there. Fields are NaN where it is below 0.
   */
  readonly depth?: Float64Array;
  readonly fields: readonly string[];
  /** The fields, and `u_t` for each field of second order in time. */
  readonly states: readonly string[];
  /** The fields that have an exact solution. */
  readonly exactFields: readonly string[];
  /** The names under `outputs`, which `read` and `probe` give beside the fields. */
  readonly outputs: readonly string[];
  /** The fields that are complex. The other lists have each as two, `re(psi)` and `im(psi)`. */
  readonly complex?: readonly string[];
  /** The outputs that are one number, such as integrals. */
  readonly scalars?: readonly string[];
  /** The names of the problem's integrals. */
  readonly diagnostics: readonly string[];
  readonly start: number;
  /** Before `start` in a run backward in time. */
  readonly end: number;
  readonly backend: 'gpu' | 'cpu';
  /** Why `backend: auto` took the CPU. */
  readonly backendReason?: string;
  readonly adapter?: string;
  readonly precision: 'f32' | 'f64';
  readonly kernel: 'dense' | 'banded';
  readonly tuning?: Family;
}

export interface Status {
  readonly time: number;
  readonly steps: number;
  /** Right-hand sides evaluated, those of steps that were tried and dropped included. */
  readonly evaluations: number;
  /** The scheme that has covered most of the time so far. */
  readonly scheme?: SchemeName;
  /** Set once `time.stop` has ended the run. */
  readonly stopped?: true;
  /** The latest full step. */
  readonly step?: {
    readonly size: number;
    readonly scheme: SchemeName;
    readonly reason: StepReason;
  };
}

export interface DiagnosticValue {
  readonly value: number;
  readonly initial: number;
  /** The change as a share of `initial`; where that cancels to zero, of the absolute value's integral. */
  readonly drift: number;
}

export interface AdvanceOptions {
  /** Stops the run with the signal's reason. The simulation stays usable, at its last good state. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: { time: number; fraction: number }) => void;
}

export interface Simulation {
  readonly info: SimulationInfo;
  /** The device that holds the state, on the GPU backend. */
  readonly device?: GPUDevice;
  readonly time: number;
  readonly status: Status;
  readonly parameters: readonly ParameterInfo[];
  /** What the user should know about the run so far. */
  readonly warnings: readonly string[];
  /** Runs to exactly `time`, by default the problem's end, unless `time.stop` ends it before. Times beyond the end are allowed. */
  advance(time?: number, options?: AdvanceOptions): Promise<void>;
  /** Takes `count` steps, past the end if need be. Adaptive rkc2 takes its steps in threes. */
  step(count?: number, options?: AdvanceOptions): Promise<void>;
  /** Takes effect from the next batch of steps, without compiling anything. */
  setParameter(name: string, value: number): void;
  /** A copy of a state or an output at the nodes, with x running fastest. A complex one is read as `re(psi)`, `im(psi)`, `abs(psi)` or `arg(psi)`. */
  read(state: string): Promise<Float64Array>;
  /** Replaces a state. The boundary conditions still hold afterwards. */
  write(state: string, values: ArrayLike<number>): Promise<void>;
  /** Each field and output at a point, interpolated to the accuracy of the basis. A complex one is `{ re, im }`. */
  probe(at: readonly number[]): Promise<Record<string, number>>;
  probe<Value extends number | Complex>(at: readonly number[]): Promise<Record<string, Value>>;
  /** The value of each of `info.scalars`. */
  values(): Promise<Record<string, number | Complex>>;
  /** The error of each field that has an exact solution, over all nodes. */
  errors(): Promise<Record<string, ErrorNorms>>;
  /** Each named integral of the problem. On the GPU it is reduced there. */
  diagnostics(): Promise<Record<string, DiagnosticValue>>;
  /** A warning for each field that now has features as fine as the grid. It reads the fields. */
  checkResolution(): Promise<string[]>;
  paint(state: string, brush: Brush): Promise<void>;
  /**
   * An `r32float` texture of a state, or of a field's error, that follows the simulation without
   * readback: n×1 in 1-D, and a 3-D texture in 3-D. GPU backend only. `dispose` destroys it.
   */
  texture(state: string, options?: { error?: boolean }): Promise<GPUTexture>;
  /** Back to the initial state, with the parameters as they are now. */
  reset(): Promise<void>;
  dispose(): void;
}
