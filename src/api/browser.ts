import { requestDevice } from '../backend/gpu/device.js';
import type { Platform } from './options.js';

const remembered = new Map<string, string>();

/** Storage may be absent, as in a worker, or forbidden, as in some frames. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(globalThis.localStorage);
  } catch {
    return undefined;
  }
}

export const BROWSER: Platform = {
  requestDevice,
  memory: () => 2 ** 31,
  tuningStore: {
    get: (key) => remembered.get(key) ?? withStorage((s) => s.getItem(`dqgpu ${key}`)) ?? undefined,
    set(key, value) {
      remembered.set(key, value);
      withStorage((storage) => storage.setItem(`dqgpu ${key}`, value));
    },
  },
};
