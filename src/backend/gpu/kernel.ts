/** Compiles programs, once for each device. */
import { compilePipeline, watched } from './compilation.js';
import type { Program } from './wgsl.js';

export interface Kernel {
  readonly pipeline: GPUComputePipeline;
  readonly layout: GPUBindGroupLayout;
  /** The layout's entries, in the order of their bindings. */
  readonly bindings: readonly GPUBindGroupLayoutEntry[];
  readonly workgroups: number;
  /** As in `Program`. */
  readonly work: number;
  /** Whether it counts its workgroups from a first one in the uniforms. */
  readonly takesRanges: boolean;
  /** Throws if the device refused a kernel that was not waited for. */
  readonly check?: () => Promise<void>;
}

type Launch = Pick<Kernel, 'workgroups' | 'work' | 'takesRanges'>;
type Compiled = Omit<Kernel, keyof Launch>;

/** For a program that gives no estimate: 64 threads, each with four points of 256 multiplications. */
const WORKGROUP_WORK = 2 ** 16;

const launchOf = ({ code, workgroups, work = workgroups * WORKGROUP_WORK }: Program): Launch => ({
  workgroups,
  work,
  takesRanges: code.includes('firstWorkgroup'),
});

const MOST_CACHED = 96;
type Caches<Value> = WeakMap<GPUDevice, Map<string, Value>>;
const awaited: Caches<Promise<Compiled>> = new WeakMap();
const immediate: Caches<Compiled> = new WeakMap();

/** The layout as the shader declares it. An automatic one has no dynamic offset, and drops unused bindings. */
function declaredBindings(code: string): GPUBindGroupLayoutEntry[] {
  const visibility = GPUShaderStage.COMPUTE;
  return [...code.matchAll(/@binding\((\d+)\) var(.*)/g)].map(([, number, declaration]) => {
    const binding = Number(number);
    if (declaration.includes('texture_storage')) {
      const viewDimension = declaration.includes('_3d') ? '3d' : '2d';
      return { binding, visibility, storageTexture: { format: 'r32float', viewDimension } };
    }
    if (declaration.includes('texture_2d')) {
      return { binding, visibility, texture: { sampleType: 'unfilterable-float' } };
    }
    if (declaration.startsWith('<uniform>')) {
      return { binding, visibility, buffer: { type: 'uniform', hasDynamicOffset: true } };
    }
    const type = declaration.includes('read_write') ? 'storage' : 'read-only-storage';
    return { binding, visibility, buffer: { type } };
  });
}

function layoutsOf(
  device: GPUDevice,
  code: string,
): Omit<Compiled, 'pipeline'> & { pipelineLayout: GPUPipelineLayout } {
  const bindings = declaredBindings(code).sort((a, b) => a.binding - b.binding);
  const layout = device.createBindGroupLayout({ entries: bindings });
  const pipelineLayout = device.createPipelineLayout({ bindGroupLayouts: [layout] });
  return { bindings, layout, pipelineLayout };
}

async function compile(device: GPUDevice, code: string): Promise<Compiled> {
  const { pipelineLayout, ...layouts } = layoutsOf(device, code);
  return { ...layouts, pipeline: await compilePipeline(device, code, pipelineLayout) };
}

function cached<Value>(
  caches: Caches<Value>,
  device: GPUDevice,
  code: string,
  make: () => Value,
): Value {
  const cache = caches.get(device) ?? new Map<string, Value>();
  caches.set(device, cache);
  const value = cache.get(code) ?? make();
  // A map keeps its order of insertion, so its first key is the one unused for longest.
  cache.delete(code);
  cache.set(code, value);
  if (cache.size > MOST_CACHED) cache.delete(cache.keys().next().value!);
  return value;
}

export async function kernelFor(device: GPUDevice, program: Program): Promise<Kernel> {
  const { code } = program;
  return {
    ...(await cached(awaited, device, code, () => compile(device, code))),
    ...launchOf(program),
  };
}

/** A kernel that can be dispatched at once. If the device refuses it, `check` says so later. */
export function kernelNow(device: GPUDevice, program: Program): Kernel {
  const { code } = program;
  const make = (): Compiled => {
    const { pipelineLayout: layout, ...layouts } = layoutsOf(device, code);
    const { made: pipeline, check } = watched(device, () =>
      device.createComputePipeline({
        layout,
        compute: { module: device.createShaderModule({ code }) },
      }),
    );
    return { ...layouts, pipeline, check };
  };
  return { ...cached(immediate, device, code, make), ...launchOf(program) };
}
