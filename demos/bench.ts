/** The benchmark in a page. `?only=stage,product` picks groups. */
import type { WorkPoint } from '../bench/accuracy.js';
import { workPrecisionPlot } from '../bench/plot.js';
import { runSuite } from '../bench/suite.js';
import { type Row, verdict } from '../bench/table.js';
import { adapterName, requestDevice } from '../src/backend/gpu/device.js';

const button = document.querySelector('button')!;
const status = document.querySelector('[role=status]')!;
const table = document.querySelector('table')!;
const plot = document.querySelector('img')!;

function show(row: Row): void {
  const line = table.tBodies[0].insertRow();
  for (const text of [row.measure, row.result, verdict(row)]) line.insertCell().textContent = text;
  line.cells[0].appendChild(document.createElement('small')).textContent = row.detail;
  table.hidden = false;
}

async function run(): Promise<void> {
  const device = await requestDevice();
  status.textContent = `Running on ${adapterName(device)}…`;
  const groups = new URLSearchParams(location.search).get('only')?.split(',') ?? [];
  const points: WorkPoint[] = [];
  await runSuite(device, groups, { onRow: show, onPoint: (point) => points.push(point) });
  status.textContent = `Finished on ${adapterName(device)}.`;
  if (points.length === 0) return;
  plot.src = `data:image/svg+xml,${encodeURIComponent(workPrecisionPlot(points))}`;
  plot.hidden = false;
}

button.addEventListener('click', () => {
  button.disabled = true;
  run().catch((error: Error) => (status.textContent = `The benchmark stopped: ${error.message}`));
});
