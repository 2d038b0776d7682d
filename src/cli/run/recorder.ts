/** Takes a simulation's frames to the output files, and to the log that goes with a checkpoint. */
import { existsSync } from 'node:fs';
import type { Simulation } from '../../api/types.js';
import { brief, InputError } from '../../errors.js';
import { numbered } from '../../io/files.js';
import { FrameLog, type LogMark, logPath, readLog } from '../../io/frame-log.js';
import { isPicture } from '../../io/write/index.js';
import type { Dataset } from '../../io/write/writer.js';
import type { Job } from './job.js';
import { aboutOf, chosenFields, Outputs } from './outputs.js';

/** What a checkpoint keeps of the recording. */
export interface Notes {
  readonly every?: number;
  readonly frames?: LogMark;
}

const MOST_FRAMES = 1_000_000;
/** A time this close to a frame's, as a share of the interval, is that frame's. */
const SLACK = 1e-9;

export class Recorder {
  private readonly sinks: Outputs[];
  private readonly size: number;
  private readonly earlier?: LogMark;
  private log?: FrameLog;
  private count = 0;
  private latest?: number;

  constructor(
    private readonly simulation: Simulation,
    private readonly job: Job,
  ) {
    const { info } = simulation;
    const { every, outputs = [], resumed } = job;
    if (every && (info.end - info.start) / every > MOST_FRAMES) {
      throw new InputError(`that is more than ${MOST_FRAMES} frames`, { path: '--every' });
    }
    const { axes, title, precision } = info;
    const dataset: Dataset = {
      axes,
      title,
      precision,
      series: every ? 'time' : undefined,
      about: aboutOf(job, info),
    };
    const chosen = chosenFields(job, info.states);
    this.sinks = [
      new Outputs(
        outputs.filter((path) => !isPicture(path)),
        dataset,
        chosen ?? info.states,
      ),
      new Outputs(outputs.filter(isPicture), dataset, chosen ?? info.fields),
    ];
    this.size = axes.reduce((count, { nodes }) => count * nodes.length, 1);
    this.earlier = resumed && this.earlierFrames(resumed);
  }

  /** Without their log, outputs start at the checkpoint, and must not replace the first run's. */
  private earlierFrames({ path, checkpoint }: NonNullable<Job['resumed']>): LogMark | undefined {
    const frames = (checkpoint.notes as Notes | undefined)?.frames;
    if (!frames || existsSync(logPath(path))) return frames;
    const file = this.job.outputs?.flatMap((name) => [name, numbered(name, 0)]).find(existsSync);
    if (!file) return undefined;
    const reason = `${logPath(path)} is missing, so the frames in this file would be lost; choose another name`;
    throw new InputError(reason, { file });
  }

  private get isRecording(): boolean {
    return Boolean(this.job.outputs?.length || this.earlier);
  }

  /** Plays the frames from before the checkpoint. */
  async begin(): Promise<void> {
    const { checkpoint, resumed, every } = this.job;
    if (checkpoint && every && this.isRecording) this.log = new FrameLog(logPath(checkpoint.path));
    if (!this.earlier) return;
    const length = 1 + this.size * this.simulation.info.states.length;
    for (const record of readLog(logPath(resumed!.path), this.earlier, length))
      await this.add(record);
  }

  /** The time of the next frame, if there is one. The last is at the end. */
  get next(): number | undefined {
    const {
      time,
      info: { start, end },
    } = this.simulation;
    const { every } = this.job;
    if (this.latest === end) return undefined;
    if (!every) return end;
    if (this.latest === undefined) return time;
    const after = Math.floor((this.latest - start) / every + SLACK) + 1;
    const index = Math.max(after, Math.ceil((time - start) / every - SLACK));
    // Rounding makes the third frame of 0.1 fall at 0.3.
    const target = Number((start + index * every).toPrecision(15));
    if (target <= this.latest)
      throw new InputError('too short to move the clock', { path: '--every' });
    return target > end - SLACK * every ? end : Math.max(target, time);
  }

  /** A record is the time and then each state. */
  private async add(record: Float64Array): Promise<void> {
    const [time] = record;
    const fields = Object.fromEntries(
      this.simulation.info.states.map((name, k) => [
        name,
        record.subarray(1 + k * this.size, 1 + (k + 1) * this.size),
      ]),
    );
    const frame = { index: this.count++, time, caption: `t = ${brief(time, 6)}`, fields };
    this.log?.append(record);
    this.latest = time;
    for (const sink of this.sinks) await sink.add(frame);
  }

  /** Takes the present state as a frame. */
  async capture(): Promise<void> {
    const { simulation, size } = this;
    if (!this.isRecording) return void (this.latest = simulation.time);
    const { states } = simulation.info;
    const record = new Float64Array(1 + size * states.length);
    record[0] = simulation.time;
    for (const [k, name] of states.entries()) record.set(await simulation.read(name), 1 + k * size);
    await this.add(record);
  }

  /** The frames that this mentions are on the disk. */
  notes(): Notes {
    this.log?.flush();
    return { every: this.job.every, frames: this.log?.mark };
  }

  /** Completes the files with the frames that there are, and names them. */
  async finish(): Promise<string[]> {
    if (this.count === 0) return [];
    const [data, pictures] = this.sinks.map((sink) => sink.finish());
    await Promise.allSettled([data, pictures]);
    return [...(await data), ...(await pictures)];
  }

  close(): void {
    for (const sink of this.sinks) sink.discard();
    this.log?.close();
  }
}
