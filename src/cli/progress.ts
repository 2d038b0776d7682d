import { brief } from '../errors.js';

const WIDTH = 30;
const REDRAW_MILLISECONDS = 100;

/** A progress bar on standard error, if that is a terminal. */
export class ProgressBar {
  private drawnAt = -Infinity;

  constructor(private readonly label = '') {}

  draw(fraction: number, time?: number, stage = ''): void {
    if (!process.stderr.isTTY || performance.now() - this.drawnAt < REDRAW_MILLISECONDS) return;
    this.drawnAt = performance.now();
    const bar = '█'.repeat(Math.round(WIDTH * fraction)).padEnd(WIDTH, '░');
    const parts = [
      `${bar} ${Math.floor(100 * fraction)}%`,
      time !== undefined && `t = ${brief(time)}`,
      stage,
      this.label,
    ];
    const line = parts.filter(Boolean).join('  ');
    // A line that wraps could not be drawn over.
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  clear(): void {
    if (this.drawnAt > -Infinity) process.stderr.write('\r\x1b[K');
  }
}
