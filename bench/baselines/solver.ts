/** Hand-written two-field solvers to compare with, stepped by `ssp-rk54` as ours is. */
import mathSource from '../../shaders/math.wgsl?raw';
import roundingSource from '../../shaders/rounding.wgsl?raw';
import { isSoftware } from '../../src/backend/gpu/device.js';
import { kernelFor } from '../../src/backend/gpu/kernel.js';
import { padded, unpadded } from '../../src/backend/gpu/layout.js';
import { throughMirrors } from '../../src/backend/gpu/mirrors.js';
import { Queue } from '../../src/backend/gpu/queue.js';
import { fill } from '../../src/backend/gpu/wgsl.js';
import { ditherFor } from '../../src/solve/time/batch.js';
import { explicitStep } from '../../src/solve/time/explicit.js';
import { EXPLICIT_SCHEMES } from '../../src/solve/time/tableaux.js';
import { BASES } from '../../src/weights/bases.js';
import { makeLine } from '../../src/weights/nodes.js';
import brusselatorSource from './brusselator.wgsl?raw';
import burgersSource from './burgers.wgsl?raw';
import stageSource from './stage.wgsl?raw';

export interface Baseline {
  /** Takes steps from the initial state, and gives u. */
  run(steps: number, step: number): Promise<Float64Array>;
  dispose(): void;
}

interface Design {
  readonly code: string;
  readonly points: number;
  readonly pointsAThread: 1 | 4;
  readonly weights?: Float32Array<ArrayBuffer>;
  /** u and v at a node, whose coordinates run from 0 to 1. */
  initial(x: number, y: number): number[];
}

const commandsOf = explicitStep(EXPLICIT_SCHEMES['ssp-rk54']);

export function onGrid(points: number, valueAt: (x: number, y: number) => number): Float64Array {
  const coordinate = (node: number): number => node / (points - 1);
  return Float64Array.from({ length: points ** 2 }, (_, p) =>
    valueAt(coordinate(p % points), coordinate(Math.floor(p / points))),
  );
}

async function baseline(device: GPUDevice, design: Design): Promise<Baseline> {
  const { code, points, pointsAThread, initial } = design;
  const across = Math.ceil(points / pointsAThread / 16);
  const value = pointsAThread === 4 ? 'vec4f' : 'f32';
  const program = {
    code: fill(stageSource, { across, value }) + code,
    workgroups: across * Math.ceil(points / 8),
  };
  // The tuned baseline gets the same faster reads as our own kernels.
  const isMirrored = value === 'vec4f' && isSoftware(device.adapterInfo);
  const kernel = await kernelFor(device, isMirrored ? throughMirrors(program) : program);
  const queue = new Queue(device, 1);
  const fields = [0, 1].map((k) =>
    padded(
      onGrid(points, (x, y) => initial(x, y)[k]),
      points,
    ),
  );
  const bytes = fields[0].byteLength;
  const registers = [0, 1, 2, 3].map(() => queue.buffer(2 * bytes));
  const weights = queue.bufferWith(design.weights ?? new Float32Array(1));
  const copy = queue.buffer(bytes, GPUBufferUsage.MAP_READ);
  return {
    async run(steps, step) {
      let state = 0;
      fields.forEach((values, k) => queue.write(registers[state], k * bytes, values));
      for (let k = 0; k < steps; k++) {
        const free = [0, 1, 2, 3].filter((register) => register !== state);
        const commands = commandsOf({ time: k * step, step, state, free });
        for (const [index, { source, target, rate, differences }] of commands.entries()) {
          const [first, second] = differences;
          const time = commands[index + 1]?.time ?? (k + 1) * step;
          queue.setUniforms(
            [time, rate, first?.weight ?? 0, second?.weight ?? 0, ditherFor(k, index)],
            [],
          );
          const bound = [source, first?.register ?? source, second?.register ?? source, target].map(
            (register) => registers[register],
          );
          queue.dispatch(kernel, [...bound, weights]);
          state = target;
          await queue.pace();
        }
      }
      queue.commands().copyBufferToBuffer(registers[state], 0, copy, 0, bytes);
      return unpadded(await queue.readBack(copy), points);
    },
    dispose: () => queue.dispose(),
  };
}

export function burgersExact(x: number, y: number, t: number): number[] {
  const q = 1 / (4 * (1 + Math.exp(((4 * y - 4 * x - t) * 100) / 32)));
  return [0.75 - q, 0.75 + q];
}

export const burgersDifferences = (device: GPUDevice, points: number): Promise<Baseline> =>
  baseline(device, {
    code: mathSource + roundingSource + fill(burgersSource, { points }),
    points,
    pointsAThread: 4,
    initial: (x, y) => burgersExact(x, y, 0),
  });

/** `points` must be a multiple of four. */
export function brusselator(
  device: GPUDevice,
  points: number,
  kind: 'five-point' | 'dense',
): Promise<Baseline> {
  const laplacians =
    kind === 'dense'
      ? 'dense(id, vec2f(u, v))'
      : 'vec2f(five_point(0, id, u), five_point(N * N, id, v))';
  const rows = BASES.cubic.create().clampedDerivative!(makeLine(0, 128, points), 2, [true, true]);
  return baseline(device, {
    code: fill(brusselatorSource, { points, laplacians }),
    points,
    pointsAThread: 1,
    // Weights too small for float32 become zero, since denormal numbers would slow a processor.
    weights: Float32Array.from(
      rows.flatMap((row) => [...row.subarray(0, points)]),
      (w) => (Math.abs(w) < 1e-16 ? 0 : w),
    ),
    initial: (x, y) => [3 + 0.1 * Math.cos(8 * Math.PI * x) * Math.cos(6 * Math.PI * y), 3],
  });
}
