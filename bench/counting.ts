/** Counts what a device is asked to do. Unlike times, counts are the same on every adapter. */

export interface Counts {
  dispatches: number;
  submits: number;
  /** Buffers mapped for reading. */
  readbacks: number;
}

/** Calls `listener` with the result and the operands of each call of one object's method. */
function after<Name extends string, Operands extends unknown[], Result>(
  owner: Record<Name, (...operands: Operands) => Result>,
  name: Name,
  listener: (result: Result, ...operands: Operands) => unknown,
): void {
  const original = owner[name].bind(owner);
  owner[name] = (...operands) => {
    const result = original(...operands);
    listener(result, ...operands);
    return result;
  };
}

/**
 * Wraps the device for good, so call it before making a simulation. The function that it gives
 * counts the calls made during some work.
 */
export function counterOn(device: GPUDevice): (work: () => Promise<unknown>) => Promise<Counts> {
  let counts: Counts = { dispatches: 0, submits: 0, readbacks: 0 };
  after(device.queue, 'submit', () => counts.submits++);
  after(device, 'createBuffer', (buffer) =>
    after(buffer, 'mapAsync', (_, mode) => mode === GPUMapMode.READ && counts.readbacks++),
  );
  after(device, 'createCommandEncoder', (encoder) =>
    after(encoder, 'beginComputePass', (pass) => {
      after(pass, 'dispatchWorkgroups', () => counts.dispatches++);
      after(pass, 'dispatchWorkgroupsIndirect', () => counts.dispatches++);
    }),
  );
  return async (work) => {
    counts = { dispatches: 0, submits: 0, readbacks: 0 };
    await work();
    return { ...counts };
  };
}
