/** The kernels that differ between families: the passes before a stage, and the stage. */
import { levelOf } from '../../discrete/passes.js';
import type { Family, StageNeeds } from '../backend.js';
import { arrayPrograms } from './arrays.js';
import { isSoftware } from './device.js';
import { type Kernel, kernelFor } from './kernel.js';
import { MIRROR_BYTES } from './mirrors.js';
import { productPasses } from './products.js';
import type { Queue } from './queue.js';
import { rowsPrograms } from './rows.js';
import { stagePrograms } from './stage/program.js';
import { totalPrograms } from './totals.js';
import { GpuTransforms } from './transforms.js';
import type { Blueprint, Program } from './wgsl.js';

export interface StageKernels {
  readonly family: Family;
  /** The passes before the stage, in order. `restore` sets the uniforms of the stage again. */
  readonly passes: readonly ((source: GPUBuffer, restore: () => void) => void)[];
  readonly stage: readonly Kernel[];
}

export interface FamilySetting {
  readonly blueprint: Blueprint;
  readonly queue: Queue;
  readonly tables: GPUBuffer;
  readonly derived: GPUBuffer;
  readonly needs: StageNeeds;
  /** Makes a program read its arrays as the adapter does best. */
  mirrored(program: Program): Program;
}

type LevelledPass = { level: number; run: StageKernels['passes'][number] };

function transformPasses(family: Family, setting: FamilySetting): LevelledPass[] {
  const { blueprint, queue, derived, mirrored } = setting;
  const runner = new GpuTransforms(queue, blueprint, family, mirrored);
  return blueprint.layout.derivatives
    .filter(({ transforms }) => transforms)
    .map(({ transforms, derivative, source, offset }) => ({
      level: levelOf(derivative),
      run(register, restore) {
        runner.run(
          transforms!.map((transform) => [transform, derivative.axis]),
          { buffer: source.array === 'source' ? register : derived, offset: source.offset },
          { buffer: derived, offset },
        );
        restore();
      },
    }));
}

export async function compileFamily(family: Family, setting: FamilySetting): Promise<StageKernels> {
  const { blueprint, queue, tables, derived, needs, mirrored } = setting;
  const { device } = queue;
  const options = { family, isSoftware: isSoftware(device.adapterInfo), needs };
  const compiled = async (
    level: number,
    program: Program,
    buffers: GPUBuffer[],
  ): Promise<LevelledPass> => {
    const kernel = await kernelFor(device, program);
    return { level, run: (source) => queue.dispatch(kernel, [source, ...buffers]) };
  };
  const [stage, ...passes] = await Promise.all([
    Promise.all(stagePrograms(blueprint, options).map((own) => kernelFor(device, mirrored(own)))),
    ...productPasses(blueprint, family, options.isSoftware).map((pass) =>
      compiled(pass.level, pass.weights.byteLength > MIRROR_BYTES ? pass : mirrored(pass), [
        queue.bufferWith(pass.tasks),
        queue.bufferWith(pass.weights),
        derived,
      ]),
    ),
    ...rowsPrograms(blueprint).map((pass) =>
      compiled(pass.level, pass.words.byteLength > MIRROR_BYTES ? pass : mirrored(pass), [
        queue.bufferWith(pass.words),
        derived,
      ]),
    ),
    ...arrayPrograms(blueprint, family).map((pass) =>
      compiled(pass.level, mirrored(pass), [tables, derived]),
    ),
    ...totalPrograms(blueprint).map(async ({ level, ...program }): Promise<LevelledPass> => {
      const kernel = await kernelFor(device, program);
      return { level, run: () => queue.dispatch(kernel, [derived]) };
    }),
  ]);
  const all = [...transformPasses(family, setting), ...passes].sort((a, b) => a.level - b.level);
  return { family, stage, passes: all.map(({ run }) => run) };
}
