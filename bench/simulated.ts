/**
 * How long a hardware GPU would wait for the host, on a model of one. The library and its host time are
 * real, and so are the reports: they are recorded from a run on the adapter that is here, and played
 * back over Dawn's null backend, which runs nothing. Only the device's clock is made up.
 */
import {
  createSimulation,
  requestDevice,
  type SimulationOptions,
  type Status,
} from '../src/node/index.js';
import { openNullDevice } from './null-device.js';
import { backendOf } from './ours.js';
import { BRUSSELATOR } from './problems.js';
import { duration, type Row } from './table.js';
import { secondsOf } from './timing.js';

/** In milliseconds. Other kernels take no time, and so count as idle. */
const [STAGE, READBACK] = [0.03, 2];
const [MOST_IDLE, ROUNDS] = [0.1, 5];

/** A corner of the gallery's problem with the same spacing, so that it is quick to record. */
const PROBLEM = BRUSSELATOR.replaceAll('[0, 128]', '[0, 32]');
/** The sizes of readbacks depend on the family, so the recording has that of hardware too. */
const SETTINGS = { points: 64, tuning: 'tiled' } as const;

type Run = Required<Pick<SimulationOptions, 'end' | 'scheme'>>;

interface Recording {
  readonly run: Run;
  readonly readbacks: readonly ArrayBuffer[];
  readonly status: Status;
}

/** Lets `change` alter each mappable buffer that the device makes, until the function given back is called. */
function onMappable(device: GPUDevice, change: (buffer: GPUBuffer) => void): () => void {
  const createBuffer = device.createBuffer.bind(device);
  device.createBuffer = (descriptor) => {
    const buffer = createBuffer(descriptor);
    if (descriptor.usage & GPUBufferUsage.MAP_READ) change(buffer);
    return buffer;
  };
  return () => Reflect.deleteProperty(device, 'createBuffer');
}

async function record(device: GPUDevice, run: Run): Promise<Recording> {
  const readbacks: ArrayBuffer[] = [];
  let asked = 0;
  const restore = onMappable(device, (buffer) => {
    const [map, rangeOf] = [buffer.mapAsync.bind(buffer), buffer.getMappedRange.bind(buffer)];
    let place = 0;
    // Two readbacks may be answered in either order, so they are kept in that of asking.
    buffer.mapAsync = (...range) => {
      place = asked++;
      return map(...range);
    };
    buffer.getMappedRange = (...range) => {
      const contents = rangeOf(...range);
      readbacks[place] = contents.slice(0);
      return contents;
    };
  });
  const simulation = await createSimulation(PROBLEM, { device, ...SETTINGS, ...run });
  await simulation.advance();
  simulation.dispose();
  restore();
  return { run, readbacks, status: simulation.status };
}

/** A device that runs its submits one after another, each as soon as it is free. */
class Timeline {
  stages = 0;
  private submitted = 0;
  private free = 0;

  submit(): void {
    this.free = Math.max(this.free, performance.now()) + (this.stages - this.submitted) * STAGE;
    this.submitted = this.stages;
  }

  /** Waits until the host would hear that all so far is done. Timers are too coarse for that. */
  async answer(): Promise<undefined> {
    const due = Math.max(this.free, performance.now()) + READBACK;
    while (performance.now() < due) await new Promise(setImmediate);
  }
}

/** The seconds that the run took, and the stages that it dropped. */
async function playBack({ run, readbacks, status }: Recording): Promise<[number, number]> {
  const device = await openNullDevice();
  const timeline = new Timeline();
  let played = 0;
  onMappable(device, (buffer) => {
    const map = buffer.mapAsync.bind(buffer);
    buffer.mapAsync = async (...range) => {
      const contents = readbacks[played++];
      buffer.getMappedRange = () => contents;
      await Promise.all([map(...range), timeline.answer()]);
    };
  });
  const { queue } = device;
  const submit = queue.submit.bind(queue);
  queue.submit = (buffers) => {
    submit(buffers);
    timeline.submit();
  };
  queue.onSubmittedWorkDone = () => timeline.answer();
  Object.defineProperty(device, 'queue', { value: queue });

  const options = { device, ...SETTINGS, ...run };
  const simulation = await createSimulation(PROBLEM, options);
  const backend = backendOf(simulation);
  const [stage, rates] = [backend.stage.bind(backend), backend.rates.bind(backend)];
  backend.stage = (command, dither) => {
    timeline.stages++;
    stage(command, dither);
  };
  backend.rates = (source, time, target) => {
    timeline.stages++;
    rates(source, time, target);
  };
  const seconds = await secondsOf(() => simulation.advance());
  simulation.dispose();
  device.destroy();
  if (played !== readbacks.length || simulation.status.evaluations !== status.evaluations)
    throw new Error('The run that was played back left the recorded one');
  return [seconds, timeline.stages - status.evaluations];
}

async function idleRow(measure: string, recording: Recording): Promise<{ row: Row; idle: number }> {
  let [seconds, dropped] = [Infinity, 0];
  for (let round = 0; round < ROUNDS; round++) {
    const played = await playBack(recording);
    if (played[0] < seconds) [seconds, dropped] = played;
  }
  const { run, readbacks, status } = recording;
  const idle = 1 - (status.evaluations * STAGE) / 1000 / seconds;
  const row = {
    measure,
    result: `${(100 * idle).toFixed(1)}% (simulated)`,
    detail:
      `simulated: the Brusselator with scheme: ${run.scheme} from t = 0 to ${run.end}, ${status.evaluations} stages and ${readbacks.length} ` +
      `readbacks in ${duration(seconds)}; ${dropped} more stages were dropped, and count as idle`,
  };
  return { row, idle };
}

/** A run begins with short batches, and the exponential scheme compiles and waits for each. The second row shows that. */
export async function simulatedRows(): Promise<Row[]> {
  const device = await requestDevice();
  const long = await idleRow(
    'Idle share of a simulated device with 30 µs stages and a 2 ms readback, step: auto',
    await record(device, { scheme: 'ssp-rk54', end: 40 }),
  );
  const short = await idleRow(
    'The same for a short run that also tries other schemes',
    await record(device, { scheme: 'auto', end: 10 }),
  );
  return [{ ...long.row, target: `≤ ${100 * MOST_IDLE}%`, met: long.idle <= MOST_IDLE }, short.row];
}
