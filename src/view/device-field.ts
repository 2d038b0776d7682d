/** Fields that stay on the solver's device. Only summaries and single values are read back. */
import {
  ClampToEdgeWrapping,
  ExternalTexture,
  FloatType,
  LinearFilter,
  NearestFilter,
  RedFormat,
  RepeatWrapping,
} from 'three/webgpu';
import inspectSource from '../../shaders/view-inspect.wgsl?raw';
import type { Simulation } from '../api/types.js';
import { type Watched, watched } from '../backend/gpu/compilation.js';
import { InputError } from '../errors.js';
import { Field, type Store, type Summary } from './field.js';

type Job = 'summarise' | 'gather';

/** Some adapters end long loops silently, so a large texture is summarised in more parts. */
const POINTS_A_WORKGROUP = 64 * 4096;
const pipelines = new WeakMap<GPUDevice, Map<string, Watched<GPUComputePipeline>>>();

function pipelineFor(device: GPUDevice, job: Job, dimension: string): Watched<GPUComputePipeline> {
  const cache = pipelines.get(device) ?? new Map<string, Watched<GPUComputePipeline>>();
  pipelines.set(device, cache);
  const key = `${job} ${dimension}`;
  if (!cache.has(key)) {
    const code = inspectSource
      .replace('{{dimension}}', dimension)
      .replace('{{axes}}', dimension === '3d' ? 'xyz' : 'xy')
      .replace('{{count}}', dimension === '3d' ? 'size.x * size.y * size.z' : 'size.x * size.y');
    const create = (): GPUComputePipeline => {
      const compute = { module: device.createShaderModule({ code }), entryPoint: job };
      return device.createComputePipeline({ layout: 'auto', compute });
    };
    cache.set(key, watched(device, create));
  }
  return cache.get(key)!;
}

class DeviceStore implements Store {
  readonly texture: ExternalTexture;
  readonly filterable: boolean;

  constructor(
    private readonly device: GPUDevice,
    private readonly source: GPUTexture,
    private readonly periodic: readonly boolean[],
    private readonly isOwner = false,
  ) {
    this.filterable = device.features.has('float32-filterable');
    const filter = this.filterable ? LinearFilter : NearestFilter;
    const [wrapS, wrapT, wrapR] = [0, 1, 2].map((axis) =>
      periodic[axis] ? RepeatWrapping : ClampToEdgeWrapping,
    );
    this.texture = Object.assign(new ExternalTexture(source), {
      image: { width: source.width, height: source.height, depth: source.depthOrArrayLayers },
      is3DTexture: source.dimension === '3d',
      ...{ format: RedFormat, type: FloatType, generateMipmaps: false },
      ...{ minFilter: filter, magFilter: filter, wrapS, wrapT, wrapR },
    });
  }

  private async run(
    job: Job,
    workgroups: number,
    outputs: number,
    points?: readonly number[],
  ): Promise<Float32Array> {
    const { device, source } = this;
    const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
    const buffers = [STORAGE | COPY_SRC, MAP_READ | COPY_DST, STORAGE | COPY_DST].map((usage) =>
      device.createBuffer({ size: 4 * outputs, usage }),
    );
    const [results, staging, input] = buffers;
    try {
      if (points) device.queue.writeBuffer(input, 0, Uint32Array.from(points));
      const { made: pipeline, check } = pipelineFor(device, job, source.dimension);
      const resources = [source.createView(), { buffer: results }, { buffer: input }];
      const entries = resources
        .slice(0, points ? 3 : 2)
        .map((resource, binding) => ({ binding, resource }));
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(
        0,
        device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }),
      );
      pass.dispatchWorkgroups(workgroups);
      pass.end();
      encoder.copyBufferToBuffer(results, 0, staging, 0, results.size);
      device.queue.submit([encoder.finish()]);
      await staging.mapAsync(GPUMapMode.READ);
      await check();
      return new Float32Array(staging.getMappedRange().slice(0));
    } finally {
      for (const buffer of buffers) buffer.destroy();
    }
  }

  async summary(): Promise<Summary> {
    const { width, height, depthOrArrayLayers } = this.source;
    const points = width * height * depthOrArrayLayers;
    const workgroups = Math.max(
      Math.min(16, Math.ceil(points / 8192)),
      Math.ceil(points / POINTS_A_WORKGROUP),
    );
    const parts = await this.run('summarise', workgroups, 3 * 64 * workgroups);
    let [min, max, meanSquare] = [Infinity, -Infinity, 0];
    for (let k = 0; k < parts.length; k += 3) {
      [min, max] = [Math.min(min, parts[k]), Math.max(max, parts[k + 1])];
      meanSquare += parts[k + 2] * Math.max(-parts[k], parts[k + 1]) ** 2;
    }
    return { min, max, rms: Math.sqrt(meanSquare) };
  }

  gather(points: readonly number[]): Promise<Float32Array> {
    return this.run('gather', Math.ceil(points.length / 64), points.length, points);
  }

  stack(rows: number): ReturnType<Store['stack']> {
    const { device, source } = this;
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const texture = device.createTexture({ size: [source.width, rows], format: 'r32float', usage });
    return {
      store: new DeviceStore(device, texture, [this.periodic[0], true], true),
      record(row) {
        const encoder = device.createCommandEncoder();
        encoder.copyTextureToTexture({ texture: source }, { texture, origin: [0, row] }, [
          source.width,
        ]);
        device.queue.submit([encoder.finish()]);
      },
    };
  }

  dispose(): void {
    this.texture.dispose();
    if (this.isOwner) this.source.destroy();
  }
}

/** A state of a GPU simulation, or a field's error, which follows the simulation by itself. */
export async function deviceField(
  simulation: Simulation,
  state: string,
  { error = false } = {},
): Promise<Field> {
  const { device, info } = simulation;
  if (!device) throw new InputError('deviceField needs the gpu backend; use ArrayField instead');
  const texture = await simulation.texture(state, { error });
  const periodic = info.axes.map((axis) => axis.periodic);
  const name = error ? `error in ${state}` : state;
  return new Field(name, info.axes, new DeviceStore(device, texture, periodic));
}
