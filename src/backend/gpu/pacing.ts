/**
 * When to submit, and when to wait. Work goes to the device in slices of about one length in time, and
 * the host waits for the slice before the last, so the device always has one to go on with.
 */

/** A page wants the device back within about 50 ms. Hardware may have two slices queued before it gets that. */
const SLICE_MILLISECONDS = { hardware: 25, software: 50 };
/** The stages in an early submit. The first is short, so that an idle device starts soon, and they double. */
const [FIRST_STAGES, MOST_STAGES] = [8, 64];
/** Work ahead of a readback lasts as long as the quickest readback, and this much for the host to answer. */
const [ANSWER_MILLISECONDS, MOST_AHEAD_MILLISECONDS] = [1.5, 8];

export class Pacer {
  /** The work in the open slice, that before its latest stage, and that of the stage before. */
  private work = 0;
  private workBefore = 0;
  private stageWork = 0;
  /** When the open slice got its first stage, and when the latest slice was seen to be done. */
  private began?: number;
  private finished = 0;
  private closed: Promise<unknown> = Promise.resolve();
  /** Sums over the slices, in which each counts half as much as the next. Two may be heard of at once. */
  private readonly timed = { work: 0, milliseconds: 0 };
  private latency = Infinity;
  private unsent = 0;
  private stagesASubmit = FIRST_STAGES;

  /** A software adapter shares the host's cores, so it gains nothing by early or short submits. */
  constructor(
    private readonly kind: 'hardware' | 'software',
    private readonly now = (): number => performance.now(),
  ) {}

  add(work: number): void {
    this.work += work;
  }

  /** Whether the open slice, with one more stage, would be done in this time. */
  private fits(milliseconds: number): boolean {
    const { timed } = this;
    return (this.work + this.stageWork) * timed.milliseconds < timed.work * milliseconds;
  }

  /** Counts a stage, and says what is due after it. */
  afterStage(): 'close' | 'submit' | undefined {
    this.began ??= this.now();
    this.stageWork = this.work - this.workBefore;
    this.workBefore = this.work;
    if (!this.fits(SLICE_MILLISECONDS[this.kind])) return 'close';
    if (this.kind === 'software' || ++this.unsent < this.stagesASubmit) return undefined;
    [this.unsent, this.stagesASubmit] = [0, Math.min(2 * this.stagesASubmit, MOST_STAGES)];
    return 'submit';
  }

  /** Whether one more stage would be done by about when the last readback is answered. */
  get hasRoomAhead(): boolean {
    return this.fits(Math.min(this.latency + ANSWER_MILLISECONDS, MOST_AHEAD_MILLISECONDS));
  }

  /** Ends a slice, all of it submitted, and gives what to wait for before the next. */
  close(done: Promise<unknown>): Promise<unknown> {
    const { work, began, timed, closed: previous } = this;
    [this.work, this.workBefore, this.unsent, this.began] = [0, 0, 0, undefined];
    const time = (): void => {
      const free = this.finished;
      this.finished = this.now();
      if (began === undefined) return;
      // A slice that took long, as when a driver compiles, must not weigh for long.
      const share = Math.min(1 / 2, SLICE_MILLISECONDS[this.kind] / timed.milliseconds);
      timed.work = share * timed.work + work;
      timed.milliseconds = share * timed.milliseconds + this.finished - Math.max(began, free);
    };
    this.closed = done.then(time, () => undefined);
    // Until a stage's cost is known, the wait is for this slice itself.
    return timed.work > 0 ? previous : this.closed;
  }

  /** Ends a slice with a readback, after which the device may have little left to do. */
  closeWithReadback(done: Promise<unknown>): void {
    const asked = this.now();
    void this.close(
      done.then(() => {
        this.latency = Math.min(this.latency, this.now() - asked);
        [this.unsent, this.stagesASubmit] = [0, FIRST_STAGES];
      }),
    );
  }
}
