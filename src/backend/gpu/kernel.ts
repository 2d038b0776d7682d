/** Compiles programs, once for each device. */
import { compilePipeline } from './compilation.js';
import type { Program } from './wgsl.js';

export interface Kernel {
  readonly pipeline: GPUComputePipeline;
  readonly layout: GPUBindGroupLayout;
  /** The layout's entries, in the order of their bindings. */
  readonly bindings: readonly GPUBindGroupLayoutEntry[];
  readonly workgroups: number;
}

type Compiled = Omit<Kernel, 'workgroups'>;

const MOST_CACHED = 96;
const caches = new WeakMap<GPUDevice, Map<string, Promise<Compiled>>>();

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

async function compile(device: GPUDevice, code: string): Promise<Compiled> {
  const bindings = declaredBindings(code).sort((a, b) => a.binding - b.binding);
  const layout = device.createBindGroupLayout({ entries: bindings });
  const pipelineLayout = device.createPipelineLayout({ bindGroupLayouts: [layout] });
  const pipeline = await compilePipeline(device, code, pipelineLayout);
  return { pipeline, layout, bindings };
}

export async function kernelFor(device: GPUDevice, { code, workgroups }: Program): Promise<Kernel> {
  const cache = caches.get(device) ?? new Map<string, Promise<Compiled>>();
  caches.set(device, cache);
  const compiled = cache.get(code) ?? compile(device, code);
  // A map keeps its order of insertion, so its first key is the one unused for longest.
  cache.delete(code);
  cache.set(code, compiled);
  if (cache.size > MOST_CACHED) cache.delete(cache.keys().next().value!);
  return { ...(await compiled), workgroups };
}
