/** A running problem: the stepper and a backend behind the public interface. */
import { degeneracies, hiddenData } from '../analysis/cautions.js';
import { checkPoint, type ErrorNorms } from '../analysis/observe.js';
import type { Backend, LiveView } from '../backend/backend.js';
import { ShaderError } from '../backend/gpu/compilation.js';
import { pointCount } from '../discrete/grid.js';
import { type DiscreteSystem, discretise } from '../discrete/system.js';
import { InputError } from '../errors.js';
import type { ParameterValues } from '../language/evaluate.js';
import type { Expr } from '../language/expression.js';
import { unknown } from '../language/suggest.js';
import { normalName } from '../language/tokens.js';
import type { Complex } from '../linalg/complex.js';
import { parameterValues } from '../model/constants.js';
import type { Axis } from '../model/grid.js';
import type { Evolution } from '../model/model.js';
import { Space } from '../model/space.js';
import { oriented, type SchemeName } from '../model/timing.js';
import { contradictions, loadInitialState } from '../solve/time/initial.js';
import { Stepper } from '../solve/time/stepper.js';
import { type Brush, inSpace, paintOnHost } from './brush.js';
import { type Choice, chooseBackend } from './choose.js';
import { Diagnostics } from './diagnostics.js';
import { describe } from './info.js';
import { type BackendOptions, isBackendFree, type Platform } from './options.js';
import { Readings } from './readings.js';
import { inFloat64 } from './rescue.js';
import { Turns } from './turns.js';
import type {
  AdvanceOptions,
  DiagnosticValue,
  ParameterInfo,
  Simulation,
  SimulationInfo,
  Status,
} from './types.js';

export class RunningSimulation implements Simulation {
  info: SimulationInfo;
  backend: Backend;
  stepper: Stepper;
  /** Called with the state to itself, after each batch of steps. */
  afterBatch?: () => Promise<void>;
  private readonly integrals: Diagnostics;
  /** Runs follow one another. Reads and edits come between a run's batches. */
  private readonly runs = new Turns();
  private readonly access = new Turns();
  private readonly changed = new Map<string, number>();
  /** The parameters as last set, and as the backend has them. */
  private latest: ParameterValues;
  private applied: ParameterValues;
  private isDisposed = false;

  private constructor(
    readonly system: DiscreteSystem,
    choice: Choice,
    private readonly setupWarnings: string[],
    private readonly platform: Platform,
    /** Whether the run may move to the CPU. It may not once a texture follows it. */
    private isMovable: boolean,
  ) {
    this.info = describe(system, choice);
    this.backend = choice.backend;

    this.latest = this.applied = parameterValues(system.problem.parameters);
    this.integrals = new Diagnostics(system, this.backend);
    this.stepper = this.newStepper();
  }

  private get display(): LiveView | undefined {
    return this.backend.view;
  }

  get device(): GPUDevice | undefined {
    return this.display?.device;
  }

  private newStepper(): Stepper {
    return new Stepper(this.system, this.backend, () => this.applied);
  }

  static async create(
    model: Evolution,
    axes: readonly Axis[],
    options: BackendOptions,
    platform: Platform,
    refusal?: ShaderError,
  ): Promise<RunningSimulation> {
    const system = discretise(model, axes);
    const warnings = [...system.warnings];
    const choice = await chooseBackend(system, options, platform, warnings, refusal);
    const isMovable = isBackendFree(options);
    const simulation = new RunningSimulation(system, choice, warnings, platform, isMovable);
    try {
      // These sample the grid, so they wait until it is known to fit.
      warnings.push(...degeneracies(system), ...hiddenData(system));
      warnings.push(...contradictions(system, (await simulation.stepper.now()).report.sizes));
      if (simulation.device) await simulation.stepper.warmUp();
      await simulation.integrals.start(0, simulation.clock, simulation.applied);
    } catch (error) {
      simulation.dispose();
      // The integrals' kernels compile after the backend is chosen, so it is chosen again.
      if (error instanceof ShaderError && !refusal)
        return RunningSimulation.create(model, axes, options, platform, error);
      throw error;
    }
    return simulation;
  }

  /** The solver's clock, which rises also in a run backward in time. */
  get clock(): number {
    return this.stepper.tally.time;
  }

  get time(): number {
    return oriented(this.system.problem.timing, this.clock);
  }

  get status(): Status {
    const {
      time,
      stepper: {
        tally: { steps, evaluations, covered, last, isStopped },
      },
    } = this;
    const [main] = Object.entries(covered).sort(([, a], [, b]) => b - a);
    const step = last && { size: last.step, scheme: last.scheme, reason: last.reason };
    return {
      time,
      steps,
      evaluations,
      scheme: main?.[0] as SchemeName | undefined,
      step,
      ...(isStopped && { stopped: true }),
    };
  }

  get parameters(): ParameterInfo[] {
    const { parameters, structural } = this.system.problem;
    return parameters.map(({ name, min, max }) => {
      return { name, value: this.latest.get(name)!, min, max, fixed: structural.has(name) };
    });
  }

  get warnings(): string[] {
    return [...this.setupWarnings, ...this.stepper.warnings];
  }

  private checkAlive(): void {
    if (this.isDisposed) throw new Error('The simulation was disposed');
  }

  /** Runs a job with the state to itself. */
  exclusively<Result>(job: () => Result | Promise<Result>): Promise<Result> {
    return this.access.take(async () => {
      this.checkAlive();
      try {
        return await job();
      } catch (error) {
        // Disposing cuts a readback short, which is no fault of the device.
        this.checkAlive();
        throw error;
      }
    });
  }

  /** Runs a job that changes the state or the parameters. A saved state `isSolved`: its constraints hold. */
  edit(job: () => void | Promise<void>, isSolved = false): Promise<void> {
    return this.exclusively(async () => {
      this.stepper.interrupt();
      await job();
      await this.stepper.touch(isSolved);
      this.display?.refresh(this.stepper.register, this.clock);
    });
  }

  /** Goes on in float64 if that cures a failure, and gives the steps taken: none. */
  private async rescue(error: unknown): Promise<number> {
    const { system, backend, stepper, platform, isMovable } = this;
    const failed = { system, backend, stepper, parameters: () => this.applied };
    const { choice, stepper: resumed } = await inFloat64(failed, error, platform, isMovable);
    await this.integrals.moveTo(choice.backend);
    backend.dispose();
    [this.backend, this.stepper, this.info] = [choice.backend, resumed, describe(system, choice)];
    return 0;
  }

  private async run(
    target: number,
    steps: number,
    { signal, onProgress }: AdvanceOptions,
  ): Promise<void> {
    const from = this.clock;
    let [taken, reached] = [0, from];
    const report = (time: number): void => {
      reached = Math.max(reached, time);
      onProgress?.({
        time: oriented(this.system.problem.timing, reached),
        fraction: Math.max((reached - from) / (target - from), taken / steps),
      });
    };
    const onPause = (time: number): void => {
      this.checkAlive();
      signal?.throwIfAborted();
      report(time);
    };
    try {
      while (this.clock < target && taken < steps && !this.stepper.tally.isStopped) {
        signal?.throwIfAborted();
        taken += await this.exclusively(async () => {
          const count = await this.stepper
            .attempt(target, steps - taken, onPause)
            .catch((error: unknown) => this.rescue(error));
          await this.afterBatch?.();
          return count;
        });
        report(this.clock);
      }
    } finally {
      await this.exclusively(() => this.display?.refresh(this.stepper.register, this.clock));
    }
  }

  advance(time = this.info.end, options: AdvanceOptions = {}): Promise<void> {
    return this.runs.take(() => {
      const target = oriented(this.system.problem.timing, time);
      if (!(Number.isFinite(time) && target >= this.clock)) {
        throw new InputError(`cannot advance to ${time}: the simulation is at t = ${this.time}`);
      }
      return this.run(target, Infinity, options);
    });
  }

  step(count = 1, options: AdvanceOptions = {}): Promise<void> {
    return this.runs.take(() => {
      if (!(Number.isInteger(count) && count >= 0))
        throw new InputError(`cannot take ${count} steps`);
      return this.run(Infinity, count, options);
    });
  }

  setParameter(written: string, value: number): void {
    this.checkAlive();
    const { parameters, structural } = this.system.problem;
    const name = normalName(written);
    if (!this.latest.has(name))
      throw new InputError(unknown('parameter', name, [...this.latest.keys()]));
    const values = parameterValues(parameters, new Map(this.changed).set(name, value));
    const moved = [...structural].find((other) => values.get(other) !== this.latest.get(other));
    if (moved) {
      throw new InputError(
        `${moved} is built into the grid or the time span, so changing it needs a new simulation`,
      );
    }
    this.changed.set(name, value);
    this.latest = values;
    // A slider may set many values during one batch; only the last is worth applying.
    const apply = (): void => {
      if (values === this.latest) this.backend.setParameters((this.applied = values));
    };
    this.edit(apply).catch(() => undefined);
  }

  /** To be used only by a job that has the state to itself. */
  private get readings(): Readings {
    const { system, info, backend, stepper, applied: parameters, clock: time } = this;
    return new Readings(system, info, backend, stepper.register, { parameters, time });
  }

  read(state: string): Promise<Float64Array> {
    return this.exclusively(() => this.readings.array(state));
  }

  evaluate(expressions: readonly Expr[]): Promise<Float64Array[]> {
    return this.exclusively(() => this.readings.evaluate(expressions));
  }

  write(state: string, values: ArrayLike<number>): Promise<void> {
    const copy = Float64Array.from(values);
    return this.edit(() => this.writeNow(state, copy));
  }

  /** With a shape, only the values at its evolved nodes count. */
  private writeNow(state: string, given: Float64Array): void {
    const [{ shape, region }, index] = [this.system, this.readings.stateIndex(state)];
    const count = pointCount(shape);
    const values = given.length === count && (region?.filled(given, index) ?? given);
    if (!values || !values.every((value) => Math.abs(value) <= this.backend.largest))
      throw new InputError(`${state} needs ${count} finite values, one for each node`);
    this.backend.write(this.stepper.register, index, values);
  }

  probe<Value>(at: readonly number[]): Promise<Record<string, Value>> {
    return this.exclusively(() => this.readings.probe<Value>(at));
  }

  values(): Promise<Record<string, number | Complex>> {
    return this.exclusively(() => this.readings.values());
  }

  errors(): Promise<Record<string, ErrorNorms>> {
    return this.exclusively(() => this.readings.errors());
  }

  diagnostics(): Promise<Record<string, DiagnosticValue>> {
    return this.exclusively(() =>
      this.integrals.at(this.stepper.register, this.clock, this.applied),
    );
  }

  checkResolution(): Promise<string[]> {
    return this.exclusively(() => this.readings.checkResolution());
  }

  paint(state: string, brush: Brush): Promise<void> {
    const { axes } = this.system.problem;
    const { at, radius, value } = brush;
    return this.edit(async () => {
      checkPoint(axes, at, 'brush');
      if (!(radius > 0 && Number.isFinite(radius + value))) {
        throw new InputError('a brush needs a radius above 0 and a finite value');
      }
      const [{ register }, index] = [this.stepper, this.readings.stateIndex(state)];
      const placed = inSpace(new Space(axes, this.info.coordinates), brush);
      // The kernel would paint outside a shape too.
      if (this.display && !this.system.region) return this.display.paint(register, index, placed);
      const values = await this.readings.array(state);
      paintOnHost(values, axes, placed);
      this.writeNow(state, values);
    });
  }

  texture(state: string, { error = false } = {}): Promise<GPUTexture> {
    return this.exclusively(async () => {
      if (!this.display) throw new InputError('textures need the gpu backend; use read instead');
      this.isMovable = false;
      const texture = await this.display.textureOf(this.readings.expressionOf(state, error));
      this.display.refresh(this.stepper.register, this.clock);
      return texture;
    });
  }

  reset(): Promise<void> {
    return this.edit(async () => {
      const stepper = this.newStepper();
      // Loading beside the present state keeps it, should the new one be refused.
      stepper.register = this.stepper.register === 0 ? 1 : 0;
      loadInitialState(this.system, this.backend, stepper.register, this.applied);
      this.stepper = stepper;
      await stepper.touch();
      await this.integrals.start(stepper.register, this.clock, this.applied);
    });
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.integrals.dispose();
    this.backend.dispose();
  }
}
