/** What a command is, and how it ends. */
import { DeviceError, InputError, NumericalError } from '../errors.js';

export interface Report {
  /** For standard output. */
  readonly text: string;
  readonly code?: number;
}

export interface Command {
  /** The operands, as in `FILE-or-ID`. */
  readonly usage: string;
  readonly purpose: string;
  /** The flags and examples. */
  readonly help: string;
  run(args: string[]): Report | Promise<Report>;
}

/** A signal stopped the run, and what could be saved was saved. */
export class Interrupted extends Error {
  constructor(
    readonly code: number,
    message = 'stopped',
  ) {
    super(message);
  }
}

/** Any other error is a fault of ours, and keeps its stack trace. */
export function exitCodeOf(error: unknown): number {
  if (error instanceof InputError) return 2;
  if (error instanceof NumericalError) return 3;
  if (error instanceof DeviceError) return 4;
  if (error instanceof Interrupted) return error.code;
  throw error;
}

/** Users' text must not steer the terminal. */
export const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, ' ');

/** A line on standard error, over any progress bar. */
export function tell(line: string): void {
  console.error(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${printable(line)}`);
}

export const warn = (warning: string): void => tell(`warning: ${warning}`);

export function columns(rows: readonly (readonly string[])[]): string {
  const widthOf = (column: number): number =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
  const widths = (rows[0] ?? []).map((_, column) => widthOf(column));
  const line = (row: readonly string[]): string =>
    row.map((cell, column) => cell.padEnd(widths[column])).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}
