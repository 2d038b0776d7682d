/** Adaptive implicit stepping on the float64 backend. */
import type { Backend, HostArrays } from '../../../backend/backend.js';
import { pointCount } from '../../../discrete/grid.js';
import { linearise } from '../../../discrete/linearisation.js';
import type { DiscreteSystem } from '../../../discrete/system.js';
import { NumericalError } from '../../../errors.js';
import { negligible } from '../control.js';
import {
  type Advance,
  blowUp,
  failure,
  type Run,
  type StepRequest,
  type TimeMethod,
} from '../method.js';
import { IMPLICIT_SCHEME } from '../policy.js';
import { longestStep, shortestStep, spanOf } from '../span.js';
import {
  estimateError,
  type Ode,
  type Solvers,
  solversFor,
  solveStages,
  type Stages,
} from './collocation.js';
import { NewtonMatrix } from './newton-matrix.js';

/** Steps that share Jacobians and first guesses. Nothing but the step's size outlives a batch. */
const BATCH = 24;
/** With slower Newton iterations than this, the Jacobian is taken afresh. */
const SLOW_CONTRACTION = 0.1;
/** A step that could grow by less than this is kept, and its factors with it. */
const WORTH_GROWING = 1.5;
const MOST_FORCED_STEPS = 2000;

/** The first step, and the shortest, as shares of the run. Steps grow sixfold at a time, so both can be tiny. */
const [FIRST_SHARE, SHORTEST_SHARE] = [1e-6, 1e-20];
/** Below this share of a state's largest size so far, its errors no longer count as relative. */
const FLOOR = 1e-3;

/** A stretch of time without an event. */
interface Stretch extends StepRequest {
  /** The step to try first, and the bounds on it. */
  readonly step: number;
  readonly shortest: number;
  readonly longest: number;
  readonly floors: readonly number[];
}

interface Steps {
  readonly register: number;
  readonly time: number;
  readonly count: number;
  readonly evaluations: number;
  /** The last step taken, and the one to try next. */
  readonly step: number;
  readonly nextStep: number;
}

export class Radau implements TimeMethod {
  private readonly system: DiscreteSystem;
  private readonly backend: Backend;

  constructor(
    private readonly run: Run,
    private readonly host: HostArrays,
  ) {
    [this.system, this.backend] = [run.system, run.backend];
  }

  async attempt(request: StepRequest): Promise<Advance> {
    const {
      system,
      run: { events, observe },
    } = this;
    const { timing } = system.problem;
    const {
      tally,
      before: { time, report },
    } = request;
    const first =
      timing.step === 'auto' ? (tally.implicit?.step ?? FIRST_SHARE * spanOf(timing)) : timing.step;
    const peaks = report.sizes.map((size, state) =>
      Math.max(size, tally.implicit?.peaks[state] ?? 0),
    );
    const [shortest, longest] = [
      shortestStep(timing, time, SHORTEST_SHARE),
      longestStep(timing, events.isDriven),
    ];
    const horizon = Math.min(request.target, time + spanOf(timing));
    const target =
      timing.step === 'auto'
        ? (events.barrier(time, horizon, longest, shortest)?.time ?? horizon)
        : request.target;
    const floors = peaks.map((peak) => FLOOR * peak);
    const { register, count, step, nextStep, ...result } = await this.steps({
      ...request,
      target,
      step: first,
      shortest,
      longest,
      floors,
    });

    this.backend.impose(register, result.time);
    const after = await observe(register, result.time);
    if (after.blown !== undefined)
      throw blowUp(system, after.blown, after.time, 'the solution is unbounded');
    tally.evaluations += result.evaluations;
    tally.implicit = { step: nextStep, peaks };
    const reason = step < nextStep / 8 ? 'landing' : timing.step === 'auto' ? 'accuracy' : 'given';
    return { register, after, count, last: { scheme: IMPLICIT_SCHEME, step, reason } };
  }

  /** The states of a register as one vector, node by node. */
  private gather(states: readonly Float64Array[]): Float64Array {
    const y = new Float64Array(pointCount(this.system.shape) * states.length);
    states.forEach((values, state) => {
      for (let point = 0; point < values.length; point++)
        y[point * states.length + state] = values[point];
    });
    return y;
  }

  private load(register: number, y: Float64Array, z: Float64Array, time: number): void {
    const states = this.host.register(register);
    states.forEach((values, state) => {
      for (let point = 0, k = state; point < values.length; point++, k += states.length)
        values[point] = y[k] + z[k];
    });
    this.backend.impose(register, time);
  }

  /** For each state, its largest error as a multiple of the tolerance. */
  private ratios(
    error: Float64Array,
    y: Float64Array,
    z: Float64Array,
    floors: readonly number[],
  ): number[] {
    const { timing } = this.system.problem;
    const sizes = floors.map((floor, state) => {
      let size = floor;
      for (let k = state; k < y.length; k += floors.length)
        size = Math.max(size, Math.abs(y[k]), Math.abs(y[k] + z[k]));
      return size;
    });
    return sizes.map((size, state) => {
      let worst = 0;
      for (let k = state; k < y.length; k += sizes.length)
        worst = Math.max(worst, Math.abs(error[k]));
      // A state that is only the rounding of the others must not set the step.
      const noise = 1e-14 * Math.max(...sizes) + negligible(this.backend.epsilon);
      return worst / (timing.tolerance * size + noise);
    });
  }

  private async steps(request: Stretch): Promise<Steps> {
    const { system, backend, host } = this;
    const { target, shortest, longest, floors } = request;
    const given = system.problem.timing.step;
    const register = request.register === 0 ? 1 : 0;
    let [{ time }, wanted] = [request.before, request.step];
    let y = this.gather(host.register(request.register));
    const none = new Float64Array(y.length);
    let [count, evaluations, forced, step] = [0, 0, 0, wanted];
    const ode: Ode = {
      rates: (from, z, at) => {
        evaluations++;
        this.load(register, from, z, at);
        return this.gather(host.ratesAt(register, at));
      },
      norm: (error, from, z) => Math.max(...this.ratios(error, from, z, floors)),
    };
    let matrix: NewtonMatrix | undefined;
    let solvers: Solvers | undefined;
    let previous: Stages | undefined;
    let isFresh = false;

    while (count < Math.min(BATCH, request.most) && time < target) {
      const steps = Math.ceil((target - time) / wanted - 1e-6);
      // Two equal steps to land, where one long and one short would need two factorisations.
      step =
        steps <= 1 ? target - time : steps === 2 && given === 'auto' ? (target - time) / 2 : wanted;
      if (!matrix) {
        this.load(register, y, none, time);
        matrix = new NewtonMatrix(
          system,
          linearise(system, host.register(register), { time, parameters: this.run.parameters() }),
        );
        [solvers, isFresh] = [undefined, true];
      }
      if (!solvers || Math.abs(solvers.step / step - 1) > 1e-9) solvers = solversFor(matrix, step);
      const stages = solveStages(ode, y, time, { ...solvers, step }, previous);
      const error =
        stages && given === 'auto' ? estimateError(ode, y, time, solvers, stages) : none;
      const ratios = stages ? this.ratios(error, y, stages.increments[2], floors) : [Infinity];
      const worst = Math.max(...ratios);
      const change = Math.min(Math.max(0.8 * worst ** -0.25 || 0, stages ? 0.2 : 0.4), 6);
      const isLast = step <= shortest || given !== 'auto';
      if (!stages && (!isFresh || previous)) {
        [matrix, previous] = [isFresh ? matrix : undefined, undefined];
      } else if (!(worst <= 1) && !isLast) {
        wanted = Math.max(step * change, shortest);
      } else if (!stages || (forced = worst <= 1 ? 0 : forced + 1) > MOST_FORCED_STEPS) {
        throw this.failure(ode.rates(y, none, time), y, floors, time);
      } else {
        time = steps <= 1 ? target : time + step;
        this.load(register, y, stages.increments[2], time);
        y = this.gather(host.register(register));
        [previous, isFresh] = [stages, false];
        if (stages.contraction > SLOW_CONTRACTION) matrix = undefined;
        if (given === 'auto' && (change < 0.9 || step * change > WORTH_GROWING * wanted)) {
          wanted = Math.min(Math.max(step * change, shortest), longest);
        }
        if (forced === 0 || time >= target) count++;
      }
      const pause = backend.pause();
      if (pause) request.onPause(await pause.then(() => time));
    }
    return { register, time, count, evaluations, step, nextStep: wanted };
  }

  private failure(
    rates: Float64Array,
    y: Float64Array,
    floors: readonly number[],
    time: number,
  ): NumericalError {
    const { system } = this;
    const speeds = this.ratios(rates, y, y, floors).map((speed) =>
      Number.isNaN(speed) ? Infinity : speed,
    );
    const state = speeds.indexOf(Math.max(...speeds));
    return system.problem.timing.step === 'auto'
      ? blowUp(
          system,
          state,
          time,
          'the solution is unbounded, or has left the domain of a function',
        )
      : failure(
          system,
          state,
          time,
          (name, when) =>
            `the implicit step of ${name} did not converge at ${when}; use a smaller step, or step: auto`,
        );
  }
}
