import { deviceFrom } from '../src/backend/gpu/device.js';

/** Dawn crashes if an instance is collected while one of its devices lives. */
const instances: GPU[] = [];

/** A device that validates and records commands but runs no shader, so its reports are zeros. */
export async function openNullDevice(): Promise<GPUDevice> {
  const { create, globals } = await import('webgpu');
  Object.assign(globalThis, globals);
  const instance = create(['backend=null']);
  instances.push(instance);
  const adapter = await instance.requestAdapter();
  if (!adapter) throw new Error('This build of Dawn has no null backend');
  return deviceFrom(adapter);
}
