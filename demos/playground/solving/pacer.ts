/** Decides how many steps a frame gets: what the speed asks for, or what the time allows. */
import type { AdvanceOptions, Simulation } from '../../../src/index.js';
import { oriented, type Timing } from '../../../src/model/timing.js';

export interface Stint {
  /** The simulated time that this frame should cover. */
  readonly duration: number;
  /** The time never to pass. */
  readonly until: number;
  /** The longest stretch of simulated time between two looks. */
  readonly longest: number;
  /** Milliseconds. */
  readonly budget: number;
  look(): Promise<void>;
}

export type Stepping = Pick<Simulation, 'time' | 'status' | 'advance' | 'step'>;

/** A simulation on the solver's clock, which rises also in a run backward in time. */
export const onClock = (simulation: Stepping, timing: Pick<Timing, 'direction'>): Stepping => ({
  get time() {
    return oriented(timing, simulation.time);
  },
  get status() {
    return simulation.status;
  },
  advance: (time, options) => simulation.advance(time && oriented(timing, time), options),
  step: (count, options) => simulation.step(count, options),
});

/** With fewer steps than this, landing on a chosen time would waste much of them. */
const FEW = 6;

export class Pacer {
  /** The length of the latest steps, if it was the frames that kept them short. */
  shortened?: number;
  /** The steps that fit in the budget, as measured. */
  private count = 1;
  private owed = 0;

  /** The simulation's time must rise: see `onClock`. */
  constructor(
    private readonly simulation: Stepping,
    private readonly given: number | 'auto',
    private readonly options: AdvanceOptions = {},
    private readonly now = (): number => performance.now(),
  ) {}

  /** A step that is never cut: a given one, or that of the noise, so that a seed always gives the same run. */
  private get whole(): number | undefined {
    const { step } = this.simulation.status;
    if (this.given !== 'auto') return this.given;
    return step?.reason === 'noise' ? step.size : undefined;
  }

  async run(stint: Stint): Promise<void> {
    const { simulation } = this;
    const started = this.now();
    // Time that a slow device could not cover is forgiven, except a whole step's remainder.
    this.owed = Math.min(this.owed, this.whole ?? 0) + stint.duration;
    const goal = Math.min(simulation.time + this.owed, stint.until);
    while (simulation.time < goal && this.now() - started < 0.6 * stint.budget) {
      const [from, steps, begun] = [simulation.time, simulation.status.steps, this.now()];
      const { whole } = this;
      await (whole === undefined ? this.adaptive(goal, stint) : this.fixed(whole, goal, stint));
      const taken = simulation.status.steps - steps;
      if (taken === 0) return;
      this.owed = Math.max(0, this.owed - (simulation.time - from));
      const fit = (taken * stint.budget) / Math.max(this.now() - begun, 0.1);
      const spent = this.now() - begun;
      if (fit > this.count || spent > stint.budget)
        this.count = Math.max(1, Math.min(fit, 2 * this.count));
      const mean = (simulation.time - from) / taken;
      const step = simulation.status.step;
      const isShort = step?.reason === 'landing' || mean < 0.5 * (step?.size ?? 0);
      this.shortened = isShort && this.whole === undefined ? mean : undefined;
      await stint.look();
    }
  }

  /** Whole steps only, so that the numbers are those of the command line. */
  private async fixed(step: number, goal: number, { until, longest }: Stint): Promise<void> {
    const { simulation, options } = this;
    const due = goal === until ? Infinity : (goal - simulation.time) / step + 1e-9;
    const count = Math.floor(Math.min(due, this.count, Math.max(1, longest / step)));
    if (simulation.time + (count + 1e-6) * step >= until) await simulation.advance(until, options);
    else if (count === 0) return;
    // The noise's steps may lengthen, and a count of them could then pass the end.
    else if (this.given === 'auto')
      await simulation.advance(simulation.time + count * step, options);
    else await simulation.step(count, options);
  }

  private adaptive(frameGoal: number, { until, longest }: Stint): Promise<void> {
    const { simulation, options } = this;
    const { time, status } = simulation;
    const goal = Math.min(frameGoal, time + longest);
    // The first step is a hundredth of the span at most, so it cannot pass the end.
    if (!status.step) return simulation.step(1, options);
    const { size } = status.step;
    const reach = time + Math.max(this.count, 3) * size;
    // A step may be five times the last, and rkc2 takes three at once.
    const isFree = this.count < FEW && reach < goal && time + 30 * size < until;
    return isFree
      ? simulation.step(1, options)
      : simulation.advance(Math.min(reach, goal), options);
  }
}
