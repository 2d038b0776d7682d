/** Moves a backend's state through time, batch by batch. The last good state is always kept. */
import type { Backend } from '../discrete/backend.js';
import { spectrumEstimator } from '../discrete/spectrum.js';
import { boundaryExpressions, type DiscreteSystem } from '../discrete/system.js';
import { brief, NumericalError } from '../errors.js';
import type { ParameterValues } from '../language/evaluate.js';
import { Uses } from '../language/expression.js';
import { AdaptiveControl } from './adaptive.js';
import { type Batch, runBatch } from './batch.js';
import type { Control, Outlook } from './control.js';
import { FixedControl } from './fixed.js';
import { jumpFinder } from './jumps.js';
import type { SchemeName } from './schemes.js';

/** Where a run stands, as plain data. With the states, it is all that resuming needs. */
export interface Tally {
  time: number;
  steps: number;
  /** Right-hand sides, those of rejected batches included. */
  evaluations: number;
  /** The length of time that each scheme has covered. */
  covered: Partial<Record<SchemeName, number>>;
  last?: Pick<Batch, 'scheme' | 'step' | 'reason' | 'stages'>;
  warnings: string[];
}

export class Stepper {
  tally: Tally;
  readonly control: Control;
  /** The register of the state at `tally.time`. */
  register = 0;
  private outlook?: Outlook;
  private readonly estimateSpectrum: ReturnType<typeof spectrumEstimator>;

  constructor(
    private readonly system: DiscreteSystem,
    private readonly backend: Backend,
    private readonly parameters: () => ParameterValues,
  ) {
    const { timing } = system.problem;
    const expressions = [
      ...system.states.map(({ rate }) => rate),
      ...boundaryExpressions(system.boundary),
    ];
    this.tally = { time: timing.start, steps: 0, evaluations: 0, covered: {}, warnings: [] };
    this.estimateSpectrum = spectrumEstimator(system);
    this.control =
      timing.step === 'auto'
        ? new AdaptiveControl({
            timing,
            epsilon: backend.epsilon,
            stateNames: system.states.map(({ name }) => name),
            isDriven: expressions.some(({ uses }) => uses & Uses.time),
            findJump: jumpFinder(expressions, parameters),
          })
        : new FixedControl(timing, timing.step);
  }

  /** To be called when the state or a parameter was changed from outside. */
  touch(): void {
    this.backend.impose(this.register, this.tally.time);
    this.outlook = undefined;
  }

  private async look(register: number, time: number): Promise<Outlook> {
    const report = await this.backend.report(register, time);
    const spectrum = this.estimateSpectrum(report.watched, { parameters: this.parameters(), time });
    const worst = Math.max(...report.sizes);
    const blown = worst > this.backend.largest ? report.sizes.indexOf(worst) : undefined;
    return { time, report, spectrum, blown };
  }

  async now(): Promise<Outlook> {
    if (!this.outlook) this.backend.impose(this.register, this.tally.time);
    return (this.outlook ??= await this.look(this.register, this.tally.time));
  }

  private watchForIllPosedness({ report: { watched }, time }: Outlook): void {
    const { warnings } = this.tally;
    this.system.watches.forEach(({ kind, state }, index) => {
      // Each `backward` watch follows the factor that it is part of.
      if (kind !== 'backward' || !(watched[index] > 0.01 * watched[index - 1])) return;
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
    const { tally, control } = this;
    const before = await this.now();
    this.watchForIllPosedness(before);
    const memory = structuredClone(control.memory);
    const batch = control.plan(before, target, most);
    let register: number;
    try {
      register = await runBatch(this.backend, batch, this.register, tally.steps, onPause);
    } catch (error) {
      // An interrupted batch leaves no trace, so that going on gives what an unbroken run gives.
      control.memory = memory;
      this.outlook = undefined;
      throw error;
    }
    const after = await this.look(register, batch.end);
    tally.evaluations += batch.count * batch.stages;
    const verdict = control.judge(batch, before, after);
    if (verdict === 'retry') return 0;
    if (verdict !== 'accept') {
      const { name } = this.system.states[verdict.failed];
      const message = `${name} blew up at t = ${brief(batch.end, 6)}: ${verdict.cause}`;
      throw new NumericalError(message, name, batch.end);
    }
    const { scheme, step, reason, stages } = batch;
    [this.register, this.outlook] = [register, after];
    tally.covered[scheme] = (tally.covered[scheme] ?? 0) + batch.end - tally.time;
    tally.time = batch.end;
    tally.steps += batch.count;
    if (reason !== 'landing' || !tally.last) tally.last = { scheme, step, reason, stages };
    return batch.count;
  }

  get warnings(): string[] {
    return [...this.control.warnings(), ...this.tally.warnings];
  }
}
