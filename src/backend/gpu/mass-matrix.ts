import massMatrixSource from '../../../shaders/mass-matrix.wgsl?raw';
import { kernelFor } from './kernel.js';
import { CELL_BYTES, padded } from './layout.js';
import type { Queue } from './queue.js';
import { type Blueprint, shader } from './wgsl.js';

/** Turns the pointwise rates in `rates` into true ones, in the derived buffer. */
export interface MassMatrixPass {
  readonly rates: GPUBuffer;
  run(derived: GPUBuffer): void;
}

/** Smaller weights only make denormal products, which are slow. */
const NEGLIGIBLE = 1e-20;

export async function massMatrixPass(
  blueprint: Blueprint,
  queue: Queue,
): Promise<MassMatrixPass | undefined> {
  const { system, layout } = blueprint;
  if (system.massMatrices.length === 0) return undefined;
  const [points] = layout.shape;
  const rates = queue.buffer(layout.registerCells * CELL_BYTES);
  const parts = await Promise.all(
    system.massMatrices.map(async ({ state, inverse }, k) => {
      const flat = new Float64Array(points ** 2);
      inverse.forEach((row, i) =>
        flat.set(
          row.map((w) => (Math.abs(w) < NEGLIGIBLE ? 0 : w)),
          i * points,
        ),
      );
      const code = shader(blueprint, [massMatrixSource], {
        state,
        destination: layout.massMatrixOffsets[k],
      });
      const matrix = queue.bufferWith(padded(flat, points));
      return {
        matrix,
        kernel: await kernelFor(queue.device, { code, workgroups: Math.ceil(points / 64) }),
      };
    }),
  );
  return {
    rates,
    run: (derived) =>
      parts.forEach(({ kernel, matrix }) => queue.dispatch(kernel, [rates, matrix, derived])),
  };
}
