/** A short run for a visitor to the site, sized to the device, with results in plain words. */
import { FAMILIES } from '../src/backend/backend.js';
import { likelyFamily } from '../src/backend/gpu/tuning.js';
import type { SimulationOptions } from '../src/index.js';
import { Solvers } from './ours.js';
import { BRUSSELATOR } from './problems.js';
import { BYTES_A_STATE, copyBandwidth } from './roofline.js';
import { shortRace } from './short-race.js';
import { duration, figure, lead, type Row } from './table.js';
import { race, secondsOf } from './timing.js';

export interface Progress {
  onRow(row: Row): void;
  /** `done` is the share of the run that came before this task. */
  onTask(task: string, done: number): void;
}

const FIRST_SIZE = 256;
const SIZES = [64, 128, 256, 512, 1024, 2048];
/** The slower family may take fifteen times as long, which must still be bearable one size down. */
const LONGEST_STAGE = 0.08;
const LARGEST_ON_CPU = 512;

/** The first size and the three largest that the device can afford, from a stage's seconds on the first. */
export function sizesFor(seconds: number): number[] {
  const affordable = SIZES.filter(
    (points) => points <= FIRST_SIZE || seconds * (points / FIRST_SIZE) ** 2 <= LONGEST_STAGE,
  );
  return affordable.filter((points, k) => points === FIRST_SIZE || k >= affordable.length - 3);
}

const grid = (points: number): string => `${points} × ${points}`;

function speedRow(points: number, seconds: number, bandwidth: number): Row {
  const rate = points ** 2 / seconds;
  const share = (2 * BYTES_A_STATE * rate) / bandwidth;
  return {
    measure: `Speed on ${grid(points)} points`,
    result: `${rate < 1e9 ? `${figure(rate / 1e6)} million` : `${figure(rate / 1e9)} billion`} points/s`,
    detail: `${figure(1 / seconds)} stages a second, which is ${Number((100 * share).toPrecision(2))}% of the copy bandwidth.`,
    share,
  };
}

export async function shortRun(device: GPUDevice, { onRow, onTask }: Progress): Promise<void> {
  const solvers = new Solvers(device);
  /** Frees each measurement's memory before the next, which a phone needs. */
  const stageSeconds = async (...entrants: SimulationOptions[]): Promise<number[]> => {
    const timers = [];
    for (const options of entrants) timers.push(await solvers.stageTimer(BRUSSELATOR, options));
    return race(timers, 3).finally(() => solvers.dispose());
  };

  onTask('Compiling a first problem', 0);
  const setUp = await secondsOf(async () =>
    (await solvers.create(BRUSSELATOR, { points: FIRST_SIZE })).step(),
  );
  onRow({
    measure: 'Time to the first step',
    result: duration(setUp),
    detail: `From the text of a reaction-diffusion problem with two fields on ${grid(FIRST_SIZE)} points. It is shorter once the browser has cached the shaders.`,
  });

  onTask('Sizing the run to this device', 0.1);
  const sizes = sizesFor((await stageSeconds({ points: FIRST_SIZE }))[0]);
  const middle = sizes.at(-2)!;

  onTask('Timing both kernel families', 0.15);
  const trial = await stageSeconds(...FAMILIES.map((tuning) => ({ points: middle, tuning })));
  const [faster, slower] = trial[0] <= trial[1] ? [0, 1] : [1, 0];
  const tuning = FAMILIES[faster];
  onRow({
    measure: 'Faster kernel family',
    result: tuning,
    detail: `A stage takes ${duration(trial[faster])} on ${grid(middle)} points, against ${duration(trial[slower])} with ${FAMILIES[slower]}. The rows below use it; by default dqgpu starts with ${likelyFamily(device)} here.`,
  });

  onTask('Copying memory', 0.35);
  const bandwidth = await copyBandwidth(solvers);
  onRow({
    measure: 'Copy bandwidth',
    result: `${figure(bandwidth / 1e9)} GB/s`,
    detail: 'How fast this device copies memory: about the most that any solver could move.',
  });

  const onGpu = new Map<number, number>();
  for (const [k, points] of sizes.entries()) {
    onTask(`Stepping on ${grid(points)} points`, 0.4 + (0.3 * k) / sizes.length);
    const [seconds] = points === middle ? [trial[faster]] : await stageSeconds({ points, tuning });
    onGpu.set(points, seconds);
    onRow(speedRow(points, seconds, bandwidth));
  }

  onTask('Stepping on the CPU', 0.7);
  const points = Math.min(middle, LARGEST_ON_CPU);
  const [onCpu] = await stageSeconds({ points, backend: 'cpu' });
  onRow({
    measure: 'Against dqgpu on the CPU',
    result: lead(onCpu / onGpu.get(points)!),
    detail: `A stage on ${grid(points)} points takes ${duration(onGpu.get(points)!)} in float32 through WebGPU, and ${duration(onCpu)} in float64 on the CPU.`,
  });

  onTask('Racing finite differences', 0.8);
  (await shortRace(solvers, tuning)).forEach(onRow);
  solvers.dispose();
}
