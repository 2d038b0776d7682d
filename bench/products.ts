/** The dense product against the matrix product of jax-js, on the same adapter. */
import { blockUntilReady, defaultDevice, init, numpy } from '@jax-js/jax';
import type { Family } from '../src/backend/backend.js';
import { backendOf, type Solvers } from './ours.js';
import { oneProduct } from './problems.js';
import { atLeast, duration, type Row } from './table.js';
import { race, repeated, type Timed } from './timing.js';

export async function productTimer(
  solvers: Solvers,
  axis: 'x' | 'y',
  points: number,
  tuning?: Family,
): Promise<Timed> {
  const backend = backendOf(
    await solvers.create(oneProduct(axis), { points, kernel: 'dense', ...(tuning && { tuning }) }),
  );
  if (backend.blueprint.layout.derivatives.some(({ band, transforms }) => band ?? transforms))
    throw new Error('A band or a transform stands in for the dense product');
  return repeated((count) => {
    backend.prepare(0);
    for (let k = 0; k < count; k++) backend.differentiate(0, 0);
    backend.queue.submit();
    return solvers.device.queue.onSubmittedWorkDone();
  });
}

export async function denseProduct(solvers: Solvers): Promise<Row[]> {
  if (!(await init('webgpu')).includes('webgpu')) throw new Error('jax-js found no WebGPU adapter');
  defaultDevice('webgpu');
  const rows: Row[] = [];
  for (const points of [512, 1024]) {
    const values = Float32Array.from({ length: points ** 2 }, (_, k) => Math.sin(k));
    const [a, b] = [0, 1].map(() => numpy.array(values, { shape: [points, points] }));
    const theirs = await repeated(async (count) => {
      const results = Array.from({ length: count }, () => numpy.matmul(a.ref, b.ref));
      for (const result of await blockUntilReady(results)) result.dispose();
    });
    const ours = [
      await productTimer(solvers, 'x', points),
      await productTimer(solvers, 'y', points),
    ];
    const [alongX, alongY, jax] = await race([...ours, theirs], 3);
    const detail = `${duration(alongX)} along x and ${duration(alongY)} along y (the slower counts), against ${duration(jax)}`;
    rows.push(
      atLeast(
        `Dense product at ${points}, against jax-js`,
        jax / Math.max(alongX, alongY),
        4,
        detail,
      ),
    );
    for (const array of [a, b]) array.dispose();
  }
  return rows;
}
