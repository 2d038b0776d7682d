/** Fields that stay on the solver's device. Only summaries and single values are read back. */
import { ExternalTexture, FloatType, LinearFilter, NearestFilter, RedFormat } from 'three/webgpu';
import inspectSource from '../../shaders/view-inspect.wgsl?raw';
import type { Simulation } from '../api/types.js';
import { type Watched, watched } from '../backend/gpu/compilation.js';
import { InputError } from '../errors.js';
import { complexAmong, partName, PARTS, splitPartName } from '../language/parts.js';
import { normalName } from '../language/tokens.js';
import { shownName } from './complex.js';
import { Domain } from './domain.js';
import { Field, type Store, type Summary, wrappingOf } from './field.js';
import { BEYOND, INSIDE, type Outline } from './outline.js';

type Job = 'summarise' | 'gather' | 'extend';

/** Some adapters end long loops silently, so a large texture is summarised in more parts. */
const POINTS_A_WORKGROUP = 64 * 4096;
const pipelines = new WeakMap<GPUDevice, Map<string, Watched<GPUComputePipeline>>>();

function pipelineFor(device: GPUDevice, job: Job, dimension: string): Watched<GPUComputePipeline> {
  const cache = pipelines.get(device) ?? new Map<string, Watched<GPUComputePipeline>>();
  pipelines.set(device, cache);
  const key = `${job} ${dimension}`;
  if (!cache.has(key)) {
    const code = inspectSource
      .replaceAll('{{dimension}}', dimension)
      .replaceAll('{{axes}}', dimension === '3d' ? 'xyz' : 'xy')
      .replace('{{count}}', dimension === '3d' ? 'size.x * size.y * size.z' : 'size.x * size.y');
    const create = (): GPUComputePipeline => {
      const compute = { module: device.createShaderModule({ code }), entryPoint: job };
      return device.createComputePipeline({ layout: 'auto', compute });
    };
    cache.set(key, watched(device, create));
  }
  return cache.get(key)!;
}

function bufferOf(device: GPUDevice, data: Int32Array<ArrayBuffer>): GPUBuffer {
  const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST;
  const buffer = device.createBuffer({ size: data.byteLength, usage });
  device.queue.writeBuffer(buffer, 0, data);
  return buffer;
}

/** An outline's rows as `view-inspect.wgsl` reads them. The first term ends a row of none. */
function packed({ rows, rowOf }: Outline): Record<'firstTerms' | 'terms', Int32Array<ArrayBuffer>> {
  const terms = new Int32Array(2 * rows.reduce((count, row) => count + row.length + 1, 1));
  const weights = new Float32Array(terms.buffer);
  let next = 0;
  const starts = rows.map((row) => {
    for (const { node, weight } of row) [terms[2 * ++next], weights[2 * next + 1]] = [node, weight];
    return ++next - row.length;
  });
  const firstTerms = rowOf.map((row) => (row === INSIDE ? -1 : row === BEYOND ? 0 : starts[row]));
  return { firstTerms, terms };
}

class DeviceStore implements Store {
  readonly texture: ExternalTexture;
  readonly filterable: boolean;
  /** The source or, with a shape, a copy of it that is continued beyond the outline. */
  private readonly drawn: GPUTexture;
  private readonly firstTerms: GPUBuffer;
  private readonly terms?: GPUBuffer;

  constructor(
    private readonly device: GPUDevice,
    private readonly source: GPUTexture,
    private readonly periodic: readonly boolean[],
    private readonly outline?: Outline,
    private readonly isOwner = false,
  ) {
    const { width, height, depthOrArrayLayers: depth, dimension, format } = source;
    const rows = outline && packed(outline);
    this.firstTerms = bufferOf(device, rows?.firstTerms ?? Int32Array.of(-1));
    this.terms = rows && bufferOf(device, rows.terms);
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.STORAGE_BINDING;
    this.drawn = outline
      ? device.createTexture({ size: [width, height, depth], dimension, format, usage })
      : source;
    this.filterable = device.features.has('float32-filterable');
    const filter = this.filterable ? LinearFilter : NearestFilter;
    this.texture = Object.assign(new ExternalTexture(this.drawn), {
      image: { width, height, depth },
      is3DTexture: dimension === '3d',
      ...{ format: RedFormat, type: FloatType, generateMipmaps: false },
      ...{ minFilter: filter, magFilter: filter, ...wrappingOf(periodic) },
    });
  }

  private get points(): number {
    const { width, height, depthOrArrayLayers } = this.source;
    return width * height * depthOrArrayLayers;
  }

  /** `resources` are by their bindings. */
  private encode(
    job: Job,
    workgroups: number,
    resources: Record<number, GPUBindingResource>,
  ): GPUCommandEncoder {
    const { device } = this;
    const { made: pipeline } = pipelineFor(device, job, this.source.dimension);
    const entries = Object.entries(resources).map(([key, resource]) => ({
      binding: Number(key),
      resource,
    }));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(
      0,
      device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }),
    );
    pass.dispatchWorkgroups(workgroups);
    pass.end();
    return encoder;
  }

  refresh(): void {
    if (!this.terms) return;
    const encoder = this.encode('extend', Math.min(Math.ceil(this.points / 64), 65_535), {
      0: this.source.createView(),
      3: { buffer: this.firstTerms },
      4: { buffer: this.terms },
      5: this.drawn.createView(),
    });
    this.device.queue.submit([encoder.finish()]);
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
      const own: Record<number, GPUBindingResource> = points
        ? { 0: this.drawn.createView(), 2: { buffer: input } }
        : { 0: source.createView(), 3: { buffer: this.firstTerms } };
      const encoder = this.encode(job, workgroups, { ...own, 1: { buffer: results } });
      encoder.copyBufferToBuffer(results, 0, staging, 0, results.size);
      device.queue.submit([encoder.finish()]);
      await staging.mapAsync(GPUMapMode.READ);
      await pipelineFor(device, job, source.dimension).check();
      return new Float32Array(staging.getMappedRange().slice(0));
    } finally {
      for (const buffer of buffers) buffer.destroy();
    }
  }

  async summary(): Promise<Summary> {
    const { points, outline } = this;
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
    return { min, max, rms: Math.sqrt((meanSquare * points) / (outline?.insideCount ?? points)) };
  }

  gather(points: readonly number[]): Promise<Float32Array> {
    this.refresh();
    return this.run('gather', Math.ceil(points.length / 64), points.length, points);
  }

  stack(rows: number): ReturnType<Store['stack']> {
    const { device, source } = this;
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const texture = device.createTexture({ size: [source.width, rows], format: 'r32float', usage });
    return {
      store: new DeviceStore(device, texture, [this.periodic[0], true], undefined, true),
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
    this.firstTerms.destroy();
    this.terms?.destroy();
    if (this.isOwner || this.outline) this.drawn.destroy();
  }
}

/**
 * A state of a GPU simulation, or a field's error, which follows the simulation by itself. A complex
 * one is shown by its modulus, unless `state` names another part, as `arg(psi)` does.
 */
export async function deviceField(
  simulation: Simulation,
  state: string,
  { error = false } = {},
): Promise<Field> {
  const { device, info } = simulation;
  if (!device) throw new InputError('deviceField needs the gpu backend; use ArrayField instead');
  const shown = shownName(normalName(state), info.states);
  const { part, name: whole = '' } = splitPartName(shown) ?? {};
  const isPhase = part === 'arg' && complexAmong(info.states).includes(whole);
  const textures: GPUTexture[] = [];
  for (const own of isPhase ? PARTS.map((one) => partName(one, whole)) : [shown])
    textures.push(await simulation.texture(own, { error }));
  const periodic = info.axes.map((axis) => axis.periodic);
  const name = error ? `error in ${state}` : shownName(state, info.states);
  const domain = new Domain(info.axes, info);
  const [store, imaginary] = textures.map(
    (texture) => new DeviceStore(device, texture, periodic, domain.outline),
  );
  return new Field(name, info.axes, store, undefined, domain, imaginary);
}
