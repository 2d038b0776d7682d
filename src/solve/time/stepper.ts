/** Moves a backend's state through time, batch by batch. The last good state is always kept. */
import type { Backend } from '../../backend/backend.js';
import { spectrumEstimator } from '../../discrete/spectrum.js';
import { boundaryExpressions, type DiscreteSystem } from '../../discrete/system.js';
import { brief, NumericalError } from '../../errors.js';
import type { ParameterValues } from '../../language/evaluate.js';
import { Uses } from '../../language/expression.js';
import { AdaptiveControl } from './adaptive.js';
import { runBatch, type StepReason } from './batch.js';
import type { Control, Observation } from './control.js';
import { isStiff } from './cost.js';
import { FixedControl } from './fixed.js';
import type { ImplicitMethod } from './implicit.js';
import { type JumpFinder, jumpFinder } from './jumps.js';
import { type PulseFinder, pulseFinder } from './pulses.js';
import type { SchemeName } from './schemes.js';
import { longestStep, shortestStep, spanOf } from './span.js';

/** Where a run stands, as plain data. With the states, it is all that resuming needs. */
export interface Tally {
  time: number;
  steps: number;
  /** Right-hand sides, those of rejected batches included. */
  evaluations: number;
  /** The length of time that each scheme has covered. */
  covered: Partial<Record<SchemeName, number>>;
  last?: { scheme: SchemeName; step: number; reason: StepReason };
  /** Once the implicit scheme has taken over: its next step, and each state's largest size so far. */
  implicit?: { step: number; peaks: number[] };
  warnings: string[];
}

export class Stepper {
  tally: Tally;
  readonly control: Control;
  /** The register of the state at `tally.time`. */
  register = 0;
  private observation?: Observation;
  private readonly isDriven: boolean;
  private readonly findJump: JumpFinder;
  private readonly findPulse: PulseFinder;
  private readonly estimateSpectrum: ReturnType<typeof spectrumEstimator>;

  constructor(
    private readonly system: DiscreteSystem,
    private readonly backend: Backend,
    private readonly parameters: () => ParameterValues,
    private readonly implicit?: ImplicitMethod,
  ) {
    const { timing } = system.problem;
    const expressions = [
      ...system.states.map(({ rate }) => rate),
      ...boundaryExpressions(system.boundary),
    ];
    this.tally = { time: timing.start, steps: 0, evaluations: 0, covered: {}, warnings: [] };
    this.estimateSpectrum = spectrumEstimator(system);
    this.isDriven = expressions.some(({ uses }) => uses & Uses.time);
    this.findJump = jumpFinder(expressions, parameters);
    this.findPulse = pulseFinder(expressions, timing, parameters);
    this.control =
      timing.step === 'auto'
        ? new AdaptiveControl({
            timing,
            epsilon: backend.epsilon,
            stateNames: system.states.map(({ name }) => name),
            isDriven: this.isDriven,
            findJump: this.findJump,
            findPulse: this.findPulse,
          })
        : new FixedControl(timing, timing.step);
  }

  /** To be called when the state or a parameter was changed from outside. */
  touch(): void {
    this.backend.impose(this.register, this.tally.time);
    this.observation = undefined;
  }

  private async look(register: number, time: number): Promise<Observation> {
    const report = await this.backend.report(register, time);
    const spectrum = this.estimateSpectrum(report.monitored, {
      parameters: this.parameters(),
      time,
    });
    const worst = Math.max(...report.sizes);
    const blown = worst > this.backend.largest ? report.sizes.indexOf(worst) : undefined;
    return { time, report, spectrum, blown };
  }

  async now(): Promise<Observation> {
    if (!this.observation) this.backend.impose(this.register, this.tally.time);
    return (this.observation ??= await this.look(this.register, this.tally.time));
  }

  private checkWellPosed({ report: { monitored }, time }: Observation): void {
    const { warnings } = this.tally;
    this.system.monitors.forEach(({ kind, state }, index) => {
      // Each `backward` monitor follows the factor that it is part of.
      if (kind !== 'backward' || !(monitored[index] > 0.01 * monitored[index - 1])) return;
      const start = `The equation for ${this.system.states[state].term.name} is ill-posed`;
      if (warnings.some((warning) => warning.startsWith(start))) return;
      warnings.push(
        `${start} at t = ${brief(time)}: its highest derivative has the wrong sign, ` +
          'as in negative diffusion, so the finest ripples grow fastest.',
      );
    });
  }

  /** Runs one batch towards `target`, and gives the number of steps that were kept. */
  async attempt(target: number, most: number, onPause: (time: number) => void): Promise<number> {
    const { tally, control, system, implicit } = this;
    const before = await this.now();
    this.checkWellPosed(before);
    const goesImplicit =
      implicit &&
      (tally.implicit ||
        system.problem.timing.scheme === 'radau' ||
        isStiff(system, before.spectrum, tally.time));
    const memory = structuredClone(control.memory);
    try {
      return await (goesImplicit
        ? this.attemptImplicit(implicit, before, target, most, onPause)
        : this.attemptStaged(before, target, most, onPause));
    } catch (error) {
      // An interrupted batch leaves no trace, so that going on gives what an unbroken run gives.
      if (!(error instanceof NumericalError)) control.memory = memory;
      this.observation = undefined;
      throw error;
    }
  }

  private blowUp(state: number, time: number, cause: string): NumericalError {
    const { name } = this.system.states[state];
    return new NumericalError(`${name} blew up at t = ${brief(time, 6)}: ${cause}`, name, time);
  }

  private commit(
    register: number,
    after: Observation,
    count: number,
    last: NonNullable<Tally['last']>,
  ): number {
    const { tally } = this;
    [this.register, this.observation] = [register, after];
    tally.covered[last.scheme] = (tally.covered[last.scheme] ?? 0) + after.time - tally.time;
    tally.time = after.time;
    tally.steps += count;
    if (last.reason !== 'landing' || !tally.last) tally.last = last;
    return count;
  }

  private async attemptStaged(
    before: Observation,
    target: number,
    most: number,
    onPause: (time: number) => void,
  ): Promise<number> {
    const { tally, control } = this;
    const batch = control.plan(before, target, most);
    const setting = {
      stepsTaken: tally.steps,
      imposesEachStage: this.system.problem.timing.boundary === 'stage',
    };
    const register = await runBatch(this.backend, batch, this.register, setting, onPause);
    const after = await this.look(register, batch.end);
    tally.evaluations += batch.count * batch.stages;
    const verdict = control.judge(batch, before, after);
    if (verdict === 'retry') return 0;
    if (verdict !== 'accept') throw this.blowUp(verdict.failed, batch.end, verdict.cause);
    const { scheme, step, reason } = batch;
    return this.commit(register, after, batch.count, { scheme, step, reason });
  }

  private async attemptImplicit(
    method: ImplicitMethod,
    { time, report }: Observation,
    target: number,
    most: number,
    onPause: (time: number) => void,
  ): Promise<number> {
    const { timing } = this.system.problem;
    const { tally } = this;
    const isGiven = timing.step !== 'auto';
    const step =
      timing.step === 'auto' ? (tally.implicit?.step ?? 1e-6 * spanOf(timing)) : timing.step;
    const peaks = report.sizes.map((size, state) =>
      Math.max(size, tally.implicit?.peaks[state] ?? 0),
    );
    const [shortest, longest] = [
      shortestStep(timing, time, 1e-20),
      longestStep(timing, this.isDriven),
    ];
    const horizon = Math.min(target, time + spanOf(timing));
    const clear = isGiven ? target : this.findPulse(time, horizon, longest);
    const jump = isGiven ? undefined : this.findJump(time, clear);
    const stop = jump ? jump[jump[0] - time < shortest ? 1 : 0] : clear;
    const floors = peaks.map((peak) => 1e-3 * peak);
    const request = {
      register: this.register,
      time,
      target: stop,
      most,
      step,
      shortest,
      longest,
      floors,
      onPause,
    };
    const result = await method.run(request);
    this.backend.impose(result.register, result.time);
    const after = await this.look(result.register, result.time);
    if (after.blown !== undefined)
      throw this.blowUp(after.blown, after.time, 'the solution is unbounded');
    tally.evaluations += result.evaluations;
    tally.implicit = { step: result.nextStep, peaks };
    const reason = result.step < result.nextStep / 8 ? 'landing' : isGiven ? 'given' : 'accuracy';
    return this.commit(result.register, after, result.count, {
      scheme: 'radau',
      step: result.step,
      reason,
    });
  }

  get warnings(): string[] {
    return [...this.control.warnings(), ...this.tally.warnings];
  }
}
