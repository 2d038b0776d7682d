/** One run of a problem in time, watched so that it can be checked. */
import type { History, Snapshot } from '../analysis/history.js';
import { readStates } from '../backend/backend.js';
import { isSoftware } from '../backend/gpu/device.js';
import { pointCount } from '../discrete/grid.js';
import type { DiscreteSystem } from '../discrete/system.js';
import { totalOrder } from '../language/derivative.js';
import { oriented } from '../model/timing.js';
import { spanOf } from '../solve/time/span.js';
import type { RunningSimulation } from './simulation.js';
import type { AdvanceOptions } from './types.js';

/** A run has used the work that it was allowed. */
export class OutOfWork extends Error {}

/** Snapshots are at most this share of the run apart, and closer early on, so that a parting can be dated. */
const [WIDEST_GAP, FIRST_GAP, GAP_GROWTH] = [1 / 16, 1 / 256, 0.4];
/** The second run lands on each. With fewer steps between them, that would make its steps the same as these. */
const FEWEST_STEPS = 12;
/** The values that are kept of one run. */
const MOST_VALUES = 2 ** 23;
/** A stage on an adapter: its share of the CPU's cost, and the cost of its dispatches. */
const ON_GPU = { software: { share: 0.3, fixed: 1e5 }, hardware: { share: 0.01, fixed: 3e4 } };

/** The shortest wave has died when its rate times the time is this. Heat has then spread over two cells. */
const SPREAD = 20;

const unknownsOf = ({ shape, states }: DiscreteSystem): number => pointCount(shape) * states.length;

export class Trial {
  readonly snapshots: Snapshot[];
  /** The most work that it may take. */
  allowance = Infinity;

  /** `reported` are the times of the clock at which the user is given results, the end among them. A resumed run has `earlier` snapshots. */
  constructor(
    readonly simulation: RunningSimulation,
    private readonly reported: readonly number[],
    earlier: readonly Snapshot[] = [],
  ) {
    this.snapshots = earlier
      .filter(({ time }) => time <= simulation.clock)
      .map((own) => ({ ...own, isReported: this.isReported(own.time) }));
  }

  private isReported(clock: number): boolean {
    const slack = 1e-9 * spanOf(this.simulation.system.problem.timing);
    return this.reported.some((time) => Math.abs(time - clock) <= slack);
  }

  /** In the units of `costsOf`. It is counted and not timed, so that runs repeat. */
  get work(): number {
    const { stepper, device } = this.simulation;
    const { evaluations, work = 0 } = stepper.tally;
    if (!device) return work;
    const { share, fixed } = ON_GPU[isSoftware(device.adapterInfo) ? 'software' : 'hardware'];
    return share * work + evaluations * fixed;
  }

  private async take(isReported: boolean): Promise<void> {
    const { backend, stepper, system, clock } = this.simulation;
    const states = await readStates(system, backend, stepper.register);
    this.snapshots.push({ time: clock, steps: stepper.tally.steps, states, isReported });
  }

  private isDue(): boolean {
    const { system, stepper, clock } = this.simulation;
    const [{ timing }, { time: last, steps }] = [system.problem, this.snapshots.at(-1)!];
    const span = spanOf(timing);
    const gap = Math.min(
      Math.max(GAP_GROWTH * (last - timing.start), FIRST_GAP * span),
      WIDEST_GAP * span,
    );
    const affordable = (2 * span * unknownsOf(system)) / MOST_VALUES;
    return clock - last >= Math.max(gap, affordable) && stepper.tally.steps - steps >= FEWEST_STEPS;
  }

  private checkWork(): void {
    if (this.work > this.allowance) throw new OutOfWork();
  }

  /** Watches the run that `drive` makes. Snapshots are taken between batches, so the steps stay as they would be. */
  async watch(drive: () => Promise<void>): Promise<void> {
    const { simulation, snapshots } = this;
    const look = async (): Promise<void> => {
      const [last, isReported] = [
        snapshots.at(-1),
        this.isReported(simulation.clock) || Boolean(simulation.stepper.tally.isStopped),
      ];
      if (!last || (simulation.clock > last.time && (isReported || this.isDue())))
        await this.take(isReported);
      this.checkWork();
    };
    await simulation.exclusively(look);
    simulation.afterBatch = look;
    try {
      await drive();
    } finally {
      simulation.afterBatch = undefined;
    }
  }

  private advance(time: number, options: AdvanceOptions): Promise<void> {
    return this.simulation.advance(oriented(this.simulation.system.problem.timing, time), options);
  }

  run(options: AdvanceOptions): Promise<void> {
    return this.watch(async () => {
      for (const time of this.reported) await this.advance(time, options);
    });
  }

  /** Runs to the time of each snapshot of another run. */
  async follow({ snapshots }: History, options: AdvanceOptions): Promise<void> {
    this.simulation.afterBatch = async () => this.checkWork();
    for (const { time, isReported } of snapshots) {
      await this.advance(time, options);
      await this.simulation.exclusively(() => this.take(isReported));
    }
  }

  /** After a failure it ends with the last good state. */
  history(): Promise<History> {
    const { simulation, snapshots } = this;
    return simulation.exclusively(async () => {
      const { system, backend, stepper, clock } = simulation;
      if (clock > snapshots.at(-1)!.time) await this.take(true);
      else if (stepper.tally.isStopped) snapshots.push({ ...snapshots.pop()!, isReported: true });
      const { report, spectrum } = await stepper.now();
      const noise = spectrum.coupling.map((gains, state) => {
        const fed = gains.reduce(
          (total, gain, k) => total + (k === state ? 0 : gain * report.sizes[k]),
          0,
        );
        // Each step's rounding is independent of the others'.
        return (
          (backend.epsilon * fed * (clock - system.problem.timing.start)) /
          Math.sqrt(stepper.tally.steps || 1)
        );
      });
      const rates = system.monitors.map(({ kind, term, radius }, k) =>
        kind === 'factor' && totalOrder(term) > 0 ? radius * report.monitored[k] : 0,
      );
      const isSpread = Math.max(0, ...rates) * (clock - system.problem.timing.start) > SPREAD;
      const seen = snapshots.map((own) => ({
        ...own,
        states: own.states.map((values) => system.region?.masked(values) ?? values),
      }));
      return {
        system,
        snapshots: seen,
        last: snapshots.at(-1)!,
        noise,
        isSpread,
        epsilon: backend.epsilon,
      };
    });
  }
}
