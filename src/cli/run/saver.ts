/** Writes a run's checkpoint: now and then between batches of steps, and when it stops. */
import { checkpointBytes } from '../../api/checkpoint.js';
import type { Simulation } from '../../api/types.js';
import { InputError } from '../../errors.js';
import { writeWhole } from '../../io/files.js';
import type { Job } from './job.js';

/** Unless told, it saves this often, or less often if saving would take over 1% of the time. */
const USUAL_MILLISECONDS = 2000;
const WORK_PER_SAVING = 100;

export class Saver {
  /** Settles when no saving is under way. */
  idle: Promise<void> = Promise.resolve();
  private dueAt: number;

  constructor(
    private readonly simulation: Simulation,
    private readonly setting: NonNullable<Job['checkpoint']>,
    private readonly notes: () => unknown,
  ) {
    this.dueAt = this.nextDue(0);
  }

  private nextDue(cost: number): number {
    const { seconds } = this.setting;
    return (
      performance.now() +
      (seconds ? 1000 * seconds : Math.max(USUAL_MILLISECONDS, WORK_PER_SAVING * cost))
    );
  }

  async save(): Promise<void> {
    const bytes = await checkpointBytes(this.simulation, this.notes());
    const began = performance.now();
    writeWhole(this.setting.path, bytes);
    this.dueAt = this.nextDue(performance.now() - began);
  }

  /** A full disk does not stop the run, since there may be room again by its end. */
  saveIfDue(onWarning: (warning: string) => void): void {
    if (performance.now() < this.dueAt) return;
    this.dueAt = Infinity;
    const began = performance.now();
    this.idle = this.save().catch((error: unknown) => {
      // Waiting for a file that is held costs time too.
      this.dueAt = this.nextDue(performance.now() - began);
      // A fault of the device reaches the run itself.
      if (error instanceof InputError)
        onWarning(`${error.message}. Any earlier checkpoint is intact.`);
    });
  }
}
