/** The results so far: in the page, and as text to copy. */
import type { WorkPoint } from '../../bench/accuracy.js';
import { workPrecisionPlot } from '../../bench/plot.js';
import { type Row, verdict } from '../../bench/table.js';
import { byId, element } from '../playground/dom.js';

function entryOf(row: Row): HTMLElement {
  const result = element('dd', { className: 'result' }, row.result);
  result.classList.toggle('missed', row.met === false);
  const detail = element('dd', { className: 'detail' }, row.detail);
  if (row.target) detail.append(element('div', {}, `Target ${verdict(row)}`));
  const entry = element('div', {}, element('dt', {}, row.measure), result, detail);
  if (row.share !== undefined) {
    const bar = element('dd', { className: 'share', ariaHidden: 'true' });
    bar.style.setProperty('--share', `${100 * row.share}%`);
    entry.append(bar);
  }
  return entry;
}

export class Results {
  private readonly list = byId('results');
  private readonly plot = byId<HTMLImageElement>('plot');
  private readonly rows: Row[] = [];
  private readonly points: WorkPoint[] = [];

  /** Clears those of an earlier run from the page. */
  constructor() {
    this.list.replaceChildren();
    this.plot.hidden = true;
  }

  get isEmpty(): boolean {
    return this.rows.length === 0;
  }

  addRow(row: Row): void {
    this.rows.push(row);
    this.list.append(entryOf(row));
  }

  addPoint(point: WorkPoint): void {
    this.points.push(point);
    this.plot.src = `data:image/svg+xml,${encodeURIComponent(workPrecisionPlot(this.points))}`;
    this.plot.hidden = false;
  }

  /** A Markdown list, which also reads well as plain text. */
  text(ending: string): string {
    const lines = this.rows.map((row) => {
      const target = row.target ? ` (target ${verdict(row)})` : '';
      return `- ${row.measure}: ${row.result}${target}\n  ${row.detail}`;
    });
    return ['# dqgpu benchmark', lines.join('\n'), `${ending}\n${navigator.userAgent}\n`].join(
      '\n\n',
    );
  }
}
