/** What a live view needs of the device: fields as textures, and a brush. */
import brushSource from '../../../shaders/brush.wgsl?raw';
import displaySource from '../../../shaders/display.wgsl?raw';
import { pointCount } from '../../discrete/grid.js';
import { InputError } from '../../errors.js';
import type { Expr } from '../../language/expression.js';
import type { Dab, LiveView } from '../backend.js';
import { type Kernel, kernelFor } from './kernel.js';
import { Queue } from './queue.js';
import { type Blueprint, pointCode, shader } from './wgsl.js';

/** What further kernels need of the backend. */
export interface Kernels {
  readonly blueprint: Blueprint;
  readonly queue: Queue;
  register(index: number): GPUBuffer;
  readonly tables: GPUBuffer;
  /** Sets the uniforms for kernels that evaluate expressions at `time`. */
  prepare(time: number): void;
}

interface Picture {
  readonly texture: GPUTexture;
  readonly view: GPUTextureView;
  readonly kernel: Kernel;
}

export class Display implements LiveView {
  private readonly pictures = new Map<Expr, Picture>();
  private brush?: Kernel;

  constructor(private readonly backend: Kernels) {}

  get device(): GPUDevice {
    return this.backend.queue.device;
  }

  private compile(template: string, fillings: Parameters<typeof shader>[2]): Promise<Kernel> {
    const { blueprint } = this.backend;
    const workgroups = Math.ceil(pointCount(blueprint.layout.shape) / 64);
    return kernelFor(this.device, { code: shader(blueprint, [template], fillings), workgroups });
  }

  async textureOf(expression: Expr): Promise<GPUTexture> {
    const known = this.pictures.get(expression);
    if (known) return known.texture;
    const {
      device,
      backend: { blueprint, queue },
    } = this;
    const { shape } = blueprint.layout;
    const dimension = shape[2] > 1 ? '3d' : '2d';
    const limit = device.limits[shape[2] > 1 ? 'maxTextureDimension3D' : 'maxTextureDimension2D'];
    if (Math.max(...shape) > limit) {
      throw new InputError(`a texture on this device holds at most ${limit} points along an axis`);
    }
    const { statements, results } = pointCode(blueprint, [expression]);
    const axes = shape[2] > 1 ? 'xyz' : 'xy';
    const kernel = await this.compile(displaySource, {
      dimension,
      axes,
      statements,
      value: results[0],
    });
    const { STORAGE_BINDING, TEXTURE_BINDING, COPY_SRC } = GPUTextureUsage;
    const usage = STORAGE_BINDING | TEXTURE_BINDING | COPY_SRC;
    const texture = queue.memory.texture({
      size: [...shape],
      dimension,
      format: 'r32float',
      usage,
    });
    await queue.memory.check();
    this.pictures.set(expression, { texture, view: texture.createView(), kernel });
    return texture;
  }

  refresh(register: number, time: number): void {
    const { backend } = this;
    if (this.pictures.size === 0) return;
    backend.prepare(time);
    for (const { kernel, view } of this.pictures.values()) {
      backend.queue.dispatch(kernel, [backend.register(register), backend.tables, view]);
    }
    backend.queue.submit();
  }

  async paint(register: number, state: number, dab: Dab): Promise<void> {
    const { backend } = this;
    const { at, radius, value } = dab;
    if (!this.brush) {
      const { statements, results } = pointCode(backend.blueprint, dab.position);
      const position = [0, 1, 2].map((axis) => (results[axis] ? `${results[axis]}.x` : 0));
      this.brush = await this.compile(brushSource, { statements, position });
    }
    backend.queue.setUniforms([at[0], at[1] ?? 0, at[2] ?? 0, radius, value, state], []);
    backend.queue.dispatch(this.brush, [backend.register(register), backend.tables]);
  }
}
