/** Runs the benchmark off the page's thread, which keeps the page alive and lets it stop any run at once. */
import type { WorkPoint } from '../../bench/accuracy.js';
import { type Progress, shortRun } from '../../bench/short-run.js';
import type { Row } from '../../bench/table.js';
import { adapterName, isSoftware, requestDevice } from '../../src/backend/gpu/device.js';
import { messageOf } from '../playground/dom.js';

/** Groups of the full suite, or `all`. Without any, the short run. */
export type Order = readonly string[];

export type News =
  | { kind: 'task'; task: string; done: number }
  | { kind: 'row'; row: Row }
  | { kind: 'point'; point: WorkPoint }
  | { kind: 'finished' }
  | { kind: 'failed'; reason: string };

const tell = (news: News): void => postMessage(news);

const progress: Progress = {
  onRow: (row) => tell({ kind: 'row', row }),
  onTask: (task, done) => tell({ kind: 'task', task, done }),
};

const adapterRow = (device: GPUDevice): Row => ({
  measure: 'Adapter',
  result: adapterName(device),
  detail: isSoftware(device.adapterInfo)
    ? 'Software: the CPU stands in for a GPU, so these are not the figures of a graphics card.'
    : 'Hardware, by what the browser reports.',
});

async function runGroups(device: GPUDevice, order: Order): Promise<void> {
  // The suite brings jax-js, which the short run need not download.
  const { GROUPS, runSuite } = await import('../../bench/suite.js');
  const known = Object.keys(GROUPS);
  const unknown = order.find((name) => name !== 'all' && !known.includes(name));
  if (unknown) throw new Error(`there is no group "${unknown}". There are ${known.join(', ')}`);
  const names = known.filter((name) => order.includes(name) || order.includes('all'));
  for (const [k, name] of names.entries()) {
    progress.onTask(`Running the group ${name}`, k / names.length);
    await runSuite(device, [name], {
      onRow: progress.onRow,
      onPoint: (point) => tell({ kind: 'point', point }),
    });
  }
}

onmessage = async ({ data: order }: MessageEvent<Order>) => {
  try {
    const device = await requestDevice();
    progress.onRow(adapterRow(device));
    await (order.length > 0 ? runGroups(device, order) : shortRun(device, progress));
    tell({ kind: 'finished' });
  } catch (error) {
    tell({ kind: 'failed', reason: messageOf(error) });
  }
};
