/** Adaptive implicit stepping on the float64 backend. */
import type { CpuBackend } from '../../../backend/cpu/backend.js';
import { linearise } from '../../../discrete/jacobian.js';
import { pointCount } from '../../../discrete/grid.js';
import type { DiscreteSystem } from '../../../discrete/system.js';
import { brief, NumericalError } from '../../../errors.js';
import type { ParameterValues } from '../../../language/evaluate.js';
import { negligible } from '../control.js';
import type { ImplicitMethod, ImplicitRequest, ImplicitResult } from '../implicit.js';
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

export class Radau implements ImplicitMethod {
  constructor(
    private readonly system: DiscreteSystem,
    private readonly backend: CpuBackend,
    private readonly parameters: () => ParameterValues,
  ) {}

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
    const states = this.backend.register(register);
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

  async run(request: ImplicitRequest): Promise<ImplicitResult> {
    const { system, backend } = this;
    const { target, shortest, longest, floors } = request;
    const given = system.problem.timing.step;
    const register = request.register === 0 ? 1 : 0;
    let { time, step: wanted } = request;
    let y = this.gather(backend.register(request.register));
    const none = new Float64Array(y.length);
    let [count, evaluations, forced, step] = [0, 0, 0, wanted];
    const ode: Ode = {
      rates: (from, z, at) => {
        evaluations++;
        this.load(register, from, z, at);
        return this.gather(backend.ratesAt(register, at));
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
          linearise(system, backend, register, { time, parameters: this.parameters() }),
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
        y = this.gather(backend.register(register));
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
    const { states, problem } = this.system;
    const speeds = this.ratios(rates, y, y, floors).map((speed) =>
      Number.isNaN(speed) ? Infinity : speed,
    );
    const { name } = states[speeds.indexOf(Math.max(...speeds))];
    const message =
      problem.timing.step === 'auto'
        ? `${name} blew up at t = ${brief(time, 6)}: the solution is unbounded, or has left the domain of a function`
        : `the implicit step of ${name} did not converge at t = ${brief(time, 6)}; use a smaller step, or step: auto`;
    return new NumericalError(message, name, time);
  }
}
