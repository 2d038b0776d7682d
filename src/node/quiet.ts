/** Dawn reports on standard error each driver that it tries, and has no switch for that. */
import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';

const STDERR = 2;

type Descriptors = Record<'dup' | 'dup2', (...descriptors: number[]) => number>;

/** Node cannot copy a file descriptor, so the C library is asked. Without it the noise stays. */
async function loadDescriptors(): Promise<Descriptors | undefined> {
  try {
    const { default: koffi } = await import('koffi');
    const library = koffi.load(process.platform === 'darwin' ? 'libSystem.dylib' : 'libc.so.6');
    return { dup: library.func('int dup(int)'), dup2: library.func('int dup2(int, int)') };
  } catch {
    return undefined;
  }
}

/** Discards what is written to standard error until `work` returns. */
export async function withoutNativeNoise<Result>(work: () => Result): Promise<Awaited<Result>> {
  const system = await loadDescriptors();
  const saved = system?.dup(STDERR) ?? -1;
  if (!system || saved < 0) return await work();
  const sink = openSync(devNull, 'w');
  let result: Result;
  try {
    system.dup2(sink, STDERR);
    result = work();
  } finally {
    system.dup2(saved, STDERR);
    [sink, saved].forEach((descriptor) => closeSync(descriptor));
  }
  return await result;
}
