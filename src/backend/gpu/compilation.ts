/** Turns a device's refusal of a shader into an error that says why. */
import { DeviceError } from '../../errors.js';
import { checkDevice } from './device.js';

const LONGEST_REASON = 300;

/** The device still works, but not for this shader. The compiler's whole report is the `cause`. */
export class ShaderError extends DeviceError {
  constructor(cause: { readonly message: string }) {
    // Dawn underlines the source, and ends with the calls that led there.
    const [report] = cause.message.split(/\n\s*(?:\^|- While )/);
    const reason = report.replace(/\s+/g, ' ').trim().slice(0, LONGEST_REASON);
    super(`a shader did not compile on this device: ${reason}`, { cause });
  }
}

export interface Watched<Made> {
  readonly made: Made;
  /** Throws if the device refused it. */
  readonly check: () => Promise<void>;
}

/** WebGPU gives an object at once even when it is not valid, and tells of that later. */
export function watched<Made>(device: GPUDevice, create: () => Made): Watched<Made> {
  device.pushErrorScope('internal');
  device.pushErrorScope('validation');
  const made = create();
  const faults = Promise.all([0, 1].map(() => device.popErrorScope().catch(() => null)));
  const check = async (): Promise<void> => {
    const fault = (await faults).find(Boolean);
    checkDevice(device);
    if (fault) throw new ShaderError(fault);
  };
  return { made, check };
}

/** A module is only validated. The driver compiles it, and may refuse it, with the pipeline. */
export async function compilePipeline(
  device: GPUDevice,
  code: string,
  layout: GPUPipelineLayout,
): Promise<GPUComputePipeline> {
  const { made: module, check } = watched(device, () => device.createShaderModule({ code }));
  await check();
  try {
    return await device.createComputePipelineAsync({ layout, compute: { module } });
  } catch (error) {
    checkDevice(device);
    throw new ShaderError(error as Error);
  }
}
