import { closeSync, constants, fstatSync, openSync } from 'node:fs';

const STDERR = 2;

/** Points standard error at a path. A new descriptor takes the lowest free number. */
function reopen(path: string, flags: number): void {
  closeSync(STDERR);
  openSync(path, flags);
}

/** A second descriptor for a terminal or a pipe. A file or a socket cannot be reopened as it was. */
function copyOfStandardError(): number | undefined {
  try {
    const kind = fstatSync(STDERR);
    if (process.platform === 'win32' || !(kind.isCharacterDevice() || kind.isFIFO()))
      return undefined;
    // Opening a pipe whose reader has gone would otherwise block.
    return openSync(
      `/dev/fd/${STDERR}`,
      constants.O_WRONLY | constants.O_NONBLOCK | constants.O_NOCTTY,
    );
  } catch {
    return undefined;
  }
}

/**
 * Runs `work` while native code cannot write to the terminal: Dawn reports each driver that it
 * tries, and has no switch for that.
 */
export function withoutNativeNoise<Result>(work: () => Result): Result {
  const saved = copyOfStandardError();
  if (saved === undefined) return work();
  reopen('/dev/null', constants.O_WRONLY);
  try {
    return work();
  } finally {
    reopen(`/dev/fd/${saved}`, constants.O_WRONLY | constants.O_NOCTTY);
    closeSync(saved);
  }
}
