/** Windows refuses a rename over a file that a viewer or a virus scanner has open. */
import { renameSync } from 'node:fs';

/** Milliseconds between tries: most holders only read the file, and soon let go. */
const PAUSES = [10, 20, 40, 80, 150, 300, 400, 500];

/** Not only on Windows itself: WSL and network shares reach its files too. */
export const mayBeHeld = ({ syscall, code = '' }: NodeJS.ErrnoException): boolean =>
  syscall === 'rename' && ['EPERM', 'EACCES', 'EBUSY'].includes(code);

export function renamePatiently(from: string, to: string): void {
  for (const pause of PAUSES) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (!mayBeHeld(error as NodeJS.ErrnoException)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  renameSync(from, to);
}
