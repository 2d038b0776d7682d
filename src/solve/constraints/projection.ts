/**
 * Keeps a flow's continuity by projecting each stage's velocity, with the very differences that measure
 * the divergence. That is a half-explicit Runge-Kutta method (Brasey and Hairer, 1993), of the scheme's full order.
 */
import type { GridArray } from '../../backend/algebra.js';
import type { Evaluator } from '../../backend/backend.js';
import { pointCount } from '../../discrete/grid.js';
import { type PressureModes, pressureModes } from '../../discrete/pressure-modes.js';
import {
  dataTime,
  divergenceSystem,
  flowStates,
  gradientSystem,
  mobilityOf,
} from '../../discrete/pressure.js';
import { sample } from '../../discrete/sample.js';
import { ZERO } from '../../language/expression.js';
import { modeTables, Multiplier, pseudoInverse } from '../linear/multiplier.js';
import { NewtonKrylov } from '../linear/newton-krylov.js';
import { netInflow, reportInflow } from './balance.js';
import {
  copyStates,
  type Fault,
  faultOf,
  keyOf,
  type Solver,
  type SolverSetting,
} from './solver.js';

/** A net inflow that gets a warning. */
const NOTICEABLE = 1e-3;

/** A first derivative to second order. The first term takes out what rounding left of the divergence. */
const FORWARD_DIFFERENCE = [-1.5, 2, -0.5];

export class Projection implements Solver {
  /** The speed that the pressure could give the fluid. */
  head = 0;
  private readonly states: ReturnType<typeof flowStates>;
  private readonly multiplier: Multiplier;
  private readonly spare: GridArray;
  /** Whether what continuity asks of the velocities changes in time. */
  private readonly isMoving: boolean;
  private readonly dataTime: number;
  private newton?: NewtonKrylov;
  private modes: PressureModes[] = [];
  private key?: string;
  private isExpired = true;
  /** The parameters under which the data were found to balance. */
  private balancedFor?: string;
  private registers?: readonly [number, number];
  private iterate?: number;

  private constructor(
    private readonly setting: SolverSetting,
    private readonly divergence: Evaluator,
    private readonly gradient: Evaluator,
  ) {
    const { system, backend } = setting;
    this.states = flowStates(system);
    this.multiplier = new Multiplier(backend.algebra);
    this.spare = backend.algebra.create();
    this.dataTime = dataTime(system);
    this.isMoving = this.dataTime < Infinity;
  }

  static async create(setting: SolverSetting): Promise<Projection> {
    const { system, backend } = setting;
    const divergence = await backend.evaluator(divergenceSystem(system));
    return new Projection(setting, divergence, await backend.evaluator(gradientSystem(system)));
  }

  expire(): void {
    this.isExpired = true;
  }

  private prepare(): void {
    const { system, parameters } = this.setting;
    const key = keyOf(this.setting);
    this.isExpired = false;
    if (key === this.key) return;
    const environment = { parameters: parameters(), time: system.problem.timing.start };
    const modes = (this.modes = pressureModes(system, environment));
    const operator = modes.map(({ values }, own) => ({
      weight: values ? 1 : 0,
      symbols: modes.map((_, axis) => (axis === own ? values : undefined)),
    }));
    this.multiplier.set(modeTables(modes, system.shape, operator, pseudoInverse));
    this.key = key;
  }

  private pressureAt(register: number): GridArray {
    return this.setting.backend.algebra.at(register, this.states.pressure);
  }

  /** The residual of continuity, with the conditions imposed. */
  private divergenceAt(register: number, time: number, into: number): GridArray {
    this.setting.backend.impose(register, time);
    this.divergence.rates(register, time, into);
    return this.pressureAt(into);
  }

  /** target = source + weight × the pressure's terms, for the pressure in the register `potential`. */
  private addPressureTerms(
    source: number,
    potential: number,
    weight: number,
    time: number,
    target: number,
  ): void {
    const {
      backend: { algebra },
      work: [, terms],
    } = this.setting;
    this.gradient.rates(potential, time, terms);
    for (const state of this.states.velocities) {
      algebra.combine(algebra.at(target, state), [
        { array: algebra.at(source, state), weight: 1 },
        { array: algebra.at(terms, state), weight },
      ]);
    }
  }

  /** Leaves, as the pressure of the first work register, the one whose terms have the velocity's divergence. */
  private async findPotential(register: number, time: number): Promise<Fault | undefined> {
    if (this.isExpired) this.prepare();
    const { backend, system, work, tolerance } = this.setting;
    const { modes, multiplier, spare } = this;
    const potential = this.divergenceAt(register, time, work[0]);
    multiplier.apply(modes, potential, potential, spare);
    if (modes.every(({ isExact }) => isExact)) return undefined;
    const iterate = (this.iterate ??= backend.reserve());
    copyStates(this.setting, register, iterate);
    const residual = ([target]: readonly GridArray[]): void => {
      this.addPressureTerms(register, work[0], -1, time, iterate);
      multiplier.apply(modes, this.divergenceAt(iterate, time, work[1]), target, spare);
      backend.algebra.combine(target, [{ array: target, weight: -1 }]);
    };
    // A potential counts as small if its terms are so beside the velocity.
    const speed = Math.max(
      ...(await backend.algebra.largest(
        this.states.velocities.map((state) => backend.algebra.at(register, state)),
      )),
    );
    const { axes } = system.problem;
    const size =
      (speed * Math.min(...axes.map(({ from, to }, axis) => (to - from) / system.shape[axis]))) /
      mobilityOf(system, this.setting.parameters());
    this.newton ??= new NewtonKrylov(backend, 1, pointCount(system.shape));
    const outcome = await this.newton.solve(
      { unknowns: [potential], isLinear: true, residual },
      { tolerance, sizes: [size] },
    );
    return faultOf(this.states.pressure, outcome);
  }

  async solve(register: number, time: number, isEdited = false): Promise<Fault | undefined> {
    // A second pass takes out the rounding of a large first correction.
    for (let pass = isEdited ? 2 : 1; pass > 0; pass--) {
      const fault = await this.findPotential(register, time);
      if (fault) return fault;
      this.addPressureTerms(register, this.setting.work[0], -1, time, register);
    }
    return undefined;
  }

  /**
   * Sets the pressure of `rates`, which were taken without one. It is the potential of a step along them, for
   * each unit of time. That is exact for any step unless the data move, and then short ones give it to second order.
   */
  private async findPressure(
    register: number,
    time: number,
    rates: number,
  ): Promise<Fault | undefined> {
    const { system, backend, work } = this.setting;
    const { algebra } = backend;
    const { start, end } = system.problem.timing;
    const step = this.isMoving ? Math.cbrt(backend.epsilon) * this.dataTime : end - start || 1;
    const [, ahead] = (this.registers ??= [backend.reserve(), backend.reserve()]);
    const pressure = this.pressureAt(rates);
    for (const [count, weight] of this.isMoving ? FORWARD_DIFFERENCE.entries() : [[1, 1]]) {
      for (const state of system.states.keys()) {
        const [own, rate] = [register, rates].map((from) => algebra.at(from, state));
        const isMoved = this.isMoving || this.states.velocities.includes(state);
        algebra.combine(algebra.at(ahead, state), [
          { array: own, weight: 1 },
          { array: rate, weight: isMoved ? count * step : 0 },
        ]);
      }
      const fault = await this.findPotential(ahead, time + (this.isMoving ? count * step : 0));
      if (fault) return fault;
      algebra.combine(pressure, [
        { array: pressure, weight: 1 },
        { array: this.pressureAt(work[0]), weight: -weight / step },
      ]);
    }
    return undefined;
  }

  /** Adds the pressure's terms to rates at a register. */
  async projectRates(register: number, time: number, rates: number): Promise<Fault | undefined> {
    const fault = await this.findPressure(register, time, rates);
    this.addPressureTerms(rates, rates, 1, time, rates);
    this.setting.backend.algebra.combine(this.pressureAt(rates), [
      { array: this.pressureAt(rates), weight: 0 },
    ]);
    return fault;
  }

  /** Between closed faces, what flows in must flow out. What does not stays in the divergence of the flow that the data alone make. */
  private async checkBalance(register: number, time: number): Promise<Fault | undefined> {
    const {
      backend: { algebra },
      work,
      level,
    } = this.setting;
    if (this.balancedFor === this.key && !this.isMoving) return undefined;
    const [, driven] = this.registers!;
    const velocities = this.states.velocities.map((state) => algebra.at(driven, state));
    copyStates(this.setting, register, driven);
    for (const array of velocities) algebra.combine(array, [{ array, weight: 0 }]);
    const fault = await this.solve(driven, time, true);
    const mean = await level().meanOf(this.divergenceAt(driven, time, work[0]));
    const share = netInflow(this.setting, mean, await algebra.largest(velocities));
    if (share > NOTICEABLE) return reportInflow(this.setting, share) ?? fault;
    this.balancedFor = this.key;
    return fault;
  }

  async complete(register: number, time: number): Promise<Fault | undefined> {
    const { system, backend, level, parameters } = this.setting;
    const { algebra } = backend;
    const { flow, axes, seed } = system.problem;
    const [rates] = (this.registers ??= [backend.reserve(), backend.reserve()]);
    backend.impose(register, time);
    backend.rates(register, time, rates);
    const fault = await this.findPressure(register, time, rates);
    const pressure = this.pressureAt(register);
    algebra.transform(
      this.modes.map(({ smoothing }) => smoothing),
      this.pressureAt(rates),
      pressure,
    );
    const isClosed = flow!.open.length === 0;
    if (isClosed) await level().centre(pressure);
    this.head = Math.sqrt(
      mobilityOf(system, parameters()) * (await algebra.largest([pressure]))[0],
    );
    if (flow!.level !== ZERO) {
      algebra.write(
        this.spare,
        sample(flow!.level, axes, { parameters: parameters(), time }, seed),
      );
      algebra.combine(pressure, [
        { array: pressure, weight: 1 },
        { array: this.spare, weight: 1 },
      ]);
    }
    return fault ?? (isClosed ? this.checkBalance(register, time) : undefined);
  }
}
