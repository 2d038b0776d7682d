/** The benchmark page. `?only=stage,product` or `?only=all` runs the full suite's groups instead of the short run. */
import { byId } from '../playground/dom.js';
import { connectTheme } from '../playground/panels/theme.js';
import { Results } from './results.js';
import type { News, Order } from './worker.js';

const [run, stop, copy] = ['run', 'stop', 'copy'].map(byId<HTMLButtonElement>);
const status = byId('status');
const progress = byId<HTMLProgressElement>('progress');
const byHand = byId<HTMLTextAreaElement>('copy-text');
const order: Order =
  new URLSearchParams(location.search).get('only')?.split(',').filter(Boolean) ?? [];

function showRunning(isRunning: boolean): void {
  const hadFocus = [run, stop].some((button) => button === document.activeElement);
  run.hidden = isRunning;
  stop.hidden = progress.hidden = !isRunning;
  if (hadFocus) (isRunning ? stop : run).focus({ preventScroll: true });
}

async function copyText(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    copy.textContent = 'Copied';
    setTimeout(() => (copy.textContent = 'Copy results'), 2000);
  } catch {
    byId('by-hand').hidden = false;
    byHand.value = text;
    byHand.focus();
    byHand.select();
  }
}

function start(): void {
  const began = performance.now();
  const results = new Results();
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  const end = (ending: string, hasFailed = false): void => {
    worker.onmessage = null;
    worker.terminate();
    status.textContent = ending;
    status.classList.toggle('missed', hasFailed);
    copy.hidden = results.isEmpty;
    copy.onclick = () => copyText(results.text(ending));
    showRunning(false);
  };
  const fail = (reason: string): void => end(`The benchmark failed: ${reason}.`, true);
  worker.onerror = () => fail('its script did not run');
  worker.onmessage = ({ data: news }: MessageEvent<News>) => {
    if (news.kind === 'row') results.addRow(news.row);
    else if (news.kind === 'point') results.addPoint(news.point);
    else if (news.kind === 'failed') fail(news.reason);
    else if (news.kind === 'finished')
      end(`Finished in ${Math.ceil((performance.now() - began) / 1000)} s.`);
    else [status.textContent, progress.value] = [`${news.task}…`, news.done];
  };
  stop.onclick = () => end('Stopped before the end.');
  copy.hidden = byId('by-hand').hidden = true;
  status.classList.remove('missed');
  [status.textContent, progress.value] = ['Starting…', 0];
  showRunning(true);
  worker.postMessage(order);
}

connectTheme();
byId('about-short').hidden = byId('terms').hidden = order.length > 0;
byId('about-full').hidden = order.length === 0;
run.onclick = start;
const adapter = await (navigator.gpu as GPU | undefined)?.requestAdapter().catch(() => null);
run.disabled = !adapter;
byId('no-webgpu').hidden = Boolean(adapter);
