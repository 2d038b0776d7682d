import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Interrupted } from '../command.js';

/** Ctrl-C, a scheduler's time limit, and a closed terminal. */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Under npx, one Ctrl-C arrives twice. */
const ECHO_MILLISECONDS = 500;

/** During `work` a signal asks it to stop, and a second one ends the process. */
export async function interruptible<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  let firstAt: number | undefined;
  const stop = (name: (typeof SIGNALS)[number]): void => {
    const code = 128 + constants.signals[name];
    firstAt ??= performance.now();
    if (performance.now() - firstAt > ECHO_MILLISECONDS) process.exit(code);
    controller.abort(new Interrupted(code));
  };
  for (const name of SIGNALS) process.on(name, stop);
  try {
    const result = await work(controller.signal);
    // A signal is only heard when the event loop comes round, and a sweep must not miss one.
    for (let turn = 0; turn < 2; turn++) await setImmediate();
    controller.signal.throwIfAborted();
    return result;
  } finally {
    for (const name of SIGNALS) process.off(name, stop);
  }
}
