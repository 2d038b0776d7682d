/** Counts what a device is asked to do. Unlike times, counts are the same on every adapter. */

export interface Counts {
  dispatches: number;
  submits: number;
  /** Buffers mapped for reading. */
  readbacks: number;
}

type Method = (...operands: never[]) => unknown;

/** Calls `listener` with the result of each call of one object's method. */
function after<Name extends string, Owner extends Record<Name, Method>>(
  owner: Owner,
  name: Name,
  listener: (result: ReturnType<Owner[Name]>) => unknown,
): void {
  const original = owner[name];
  const wrapped: Method = (...operands) => {
    const result = Reflect.apply(original, owner, operands) as ReturnType<Owner[Name]>;
    listener(result);
    return result;
  };
  Object.assign(owner, { [name]: wrapped });
}

/**
 * Wraps the device for good, so call it before making a simulation. The function that it gives
 * counts the calls made during some work.
 */
export function counterOn(device: GPUDevice): (work: () => Promise<unknown>) => Promise<Counts> {
  let counts: Counts = { dispatches: 0, submits: 0, readbacks: 0 };
  after(device.queue, 'submit', () => counts.submits++);
  after(device, 'createBuffer', (buffer) => {
    if (buffer.usage & GPUBufferUsage.MAP_READ) after(buffer, 'mapAsync', () => counts.readbacks++);
  });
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
