/** Finds a WebGPU adapter in Node, through Dawn: hardware, then llvmpipe, then SwiftShader. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deviceFrom, isSoftware, sharedDevice } from '../backend/gpu/device.js';
import { DeviceError, InputError } from '../errors.js';
import { unknown } from '../language/suggest.js';
import { withoutNativeNoise } from './quiet.js';

export const ADAPTER_KINDS = ['hardware', 'llvmpipe', 'swiftshader'] as const;
export type AdapterKind = (typeof ADAPTER_KINDS)[number];

const SWIFTSHADER_FOLDERS = [
  '/usr/lib/chromium',
  '/usr/lib/chromium-browser',
  '/usr/lib64/chromium-browser',
  '/opt/google/chrome',
  '/opt/microsoft/msedge',
];
export const LINUX_GPU_FILES = ['/dev/dri', '/dev/nvidiactl', '/dev/dxg'];

/** What the binaries of the `webgpu` package were linked against. */
const DAWN_NEEDS: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'x64 or arm64, glibc 2.34 and the libstdc++ of GCC 12 (GLIBCXX 3.4.30)',
  darwin: 'macOS 26',
  win32: "x64 or arm64, and Microsoft's current Visual C++ Redistributable",
};

/** Dawn crashes if an instance is collected while one of its devices lives. */
const instances: GPU[] = [];

async function loadDawn(): Promise<typeof import('webgpu')> {
  try {
    const dawn = await import('webgpu');
    Object.assign(globalThis, dawn.globals);
    return dawn;
  } catch (error) {
    const [reason] = (error as Error).message.split(/\.?\r?\n/);
    const needs = DAWN_NEEDS[process.platform] ?? 'Linux, macOS or Windows';
    throw new DeviceError(
      `Dawn, the WebGPU library for Node, did not load: ${reason}. It needs ${needs}`,
      { cause: error },
    );
  }
}

/** `environment` fills in variables that the user has not set, for as long as the driver loads. */
async function ask(
  flags: string[],
  options: GPURequestAdapterOptions,
  environment: Record<string, string> = {},
): Promise<GPUAdapter | undefined> {
  const { create } = await loadDawn();
  const added = Object.keys(environment).filter((name) => process.env[name] === undefined);
  for (const name of added) process.env[name] = environment[name];
  try {
    const adapter = await withoutNativeNoise(() => {
      instances.push(create(flags));
      return instances.at(-1)!.requestAdapter(options);
    });
    return adapter ?? undefined;
  } catch {
    // Dawn throws when it has no backend of the name.
    return undefined;
  } finally {
    for (const name of added) delete process.env[name];
  }
}

const throughOpenGl = (environment = {}): Promise<GPUAdapter | undefined> =>
  ask(
    ['backend=opengles'],
    { featureLevel: 'compatibility' },
    { EGL_PLATFORM: 'surfaceless', ...environment },
  );

/** Loads a browser's own Vulkan loader, for a system that has none; Dawn then finds it by name. */
function preloadVulkan(folder: string): void {
  const RTLD_LAZY_NODELETE = 0x1001;
  try {
    process.dlopen({ exports: {} }, join(folder, 'libvulkan.so.1'), RTLD_LAZY_NODELETE);
  } catch {
    // Node always objects that it is no addon, but the library stays loaded.
  }
}

export const FINDERS: Record<AdapterKind, () => Promise<GPUAdapter | undefined>> = {
  async hardware() {
    if (process.platform === 'linux' && !LINUX_GPU_FILES.some(existsSync)) return undefined;
    for (const find of [() => ask([], { powerPreference: 'high-performance' }), throughOpenGl]) {
      const adapter = await find();
      if (adapter && !isSoftware(adapter.info)) return adapter;
    }
    return undefined;
  },
  llvmpipe: () => throughOpenGl({ LIBGL_ALWAYS_SOFTWARE: '1' }),
  async swiftshader() {
    const manifests = SWIFTSHADER_FOLDERS.map((folder) => join(folder, 'vk_swiftshader_icd.json'));
    const manifest = process.env.VK_ICD_FILENAMES ?? manifests.find(existsSync);
    if (process.platform !== 'linux') return ask([], { forceFallbackAdapter: true });
    if (!manifest) return undefined;
    preloadVulkan(dirname(manifest));
    return ask(['backend=vulkan'], {}, { VK_ICD_FILENAMES: manifest });
  },
};

/** A new device on the first of these kinds that is here. */
export async function openDevice(kinds: readonly AdapterKind[]): Promise<GPUDevice> {
  for (const kind of kinds) {
    const adapter = await FINDERS[kind]();
    const device = adapter && (await deviceFrom(adapter).catch(() => undefined));
    if (device) return device;
  }
  throw new DeviceError(
    `no WebGPU adapter was found (looked for: ${kinds.join(', ')}). On Debian or Ubuntu, ` +
      'libegl1 and libgl1-mesa-dri give llvmpipe, and chromium gives SwiftShader',
  );
}

const shared = new Map<string, () => Promise<GPUDevice>>();

/**
 * A device on the best adapter there is, or on the kind that is named here or by the variable
 * DQGPU_ADAPTER. Simulations share it, and with it their compiled kernels.
 */
export async function requestDevice(kind?: AdapterKind): Promise<GPUDevice> {
  const name = kind ?? (process.env.DQGPU_ADAPTER?.toLowerCase() || 'any');
  const kinds = ADAPTER_KINDS.filter((candidate) => name === 'any' || candidate === name);
  if (kinds.length === 0) {
    throw new InputError(unknown('adapter', name, ADAPTER_KINDS), {
      path: kind ? 'adapter' : 'DQGPU_ADAPTER',
    });
  }
  // Someone who points Vulkan at SwiftShader wants it.
  if (kinds.length > 1 && /swiftshader/i.test(process.env.VK_ICD_FILENAMES ?? '')) kinds.reverse();
  if (!shared.has(name))
    shared.set(
      name,
      sharedDevice(() => openDevice(kinds)),
    );
  return shared.get(name)!();
}
