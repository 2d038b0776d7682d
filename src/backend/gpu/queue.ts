/** Owns a simulation's buffers, and gathers its dispatches into submits of a safe length. */
import { DeviceError } from '../../errors.js';
import { checkDevice } from './device.js';
import type { Kernel } from './kernel.js';
import { roundUp } from './layout.js';
import { Mirror } from './mirrors.js';
import { DISPATCH_WIDTH } from './wgsl.js';

export type Resource = GPUBuffer | GPUTextureView;

/** The floats at the start of the uniforms that a kernel defines for itself. */
const ARGUMENTS = 12;
/** The floats for one submit's uniforms, and those that every kernel may see of them. */
const [UNIFORM_FLOATS, WINDOW_FLOATS] = [65536, 4096];
/** Windows resets a device after two seconds in one submit; a page wants it back far sooner. */
const SUBMIT_MILLISECONDS = 50;

export class Queue {
  private readonly owned: (GPUBuffer | GPUTexture)[] = [];
  private readonly uniforms: GPUBuffer;
  private readonly slots: Float32Array<ArrayBuffer>;
  private readonly windowFloats: number;
  private readonly alignment: number;
  private readonly ids = new Map<Resource | Kernel, number>();
  private readonly groups = new Map<string, GPUBindGroup>();
  private readonly mirrors = new Map<Resource, Mirror>();
  /** Where the uniforms last set start, and where the next will. */
  private slot = 0;
  private used = 0;
  private encoder?: GPUCommandEncoder;
  private pass?: GPUComputePassEncoder;
  private fault?: GPUError;
  private readonly unchecked: (() => Promise<void>)[] = [];
  private checked: Promise<unknown> = Promise.resolve();
  private inFlight: Promise<unknown> = Promise.resolve();
  private stages = 0;
  private stagesASubmit = 1;
  private started = 0;

  constructor(
    readonly device: GPUDevice,
    scalarCells: number,
  ) {
    this.alignment = device.limits.minUniformBufferOffsetAlignment / 4;
    this.windowFloats = Math.max(WINDOW_FLOATS, ARGUMENTS + 4 * scalarCells);
    this.slots = new Float32Array(UNIFORM_FLOATS + this.windowFloats + this.alignment);
    this.uniforms = this.buffer(this.slots.byteLength, GPUBufferUsage.UNIFORM);
  }

  own<Owned extends GPUBuffer | GPUTexture>(resource: Owned): Owned {
    this.owned.push(resource);
    return resource;
  }

  buffer(size: number, usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC): GPUBuffer {
    return this.own(this.device.createBuffer({ size, usage: usage | GPUBufferUsage.COPY_DST }));
  }

  bufferWith(data: ArrayBufferView<ArrayBuffer>): GPUBuffer {
    const buffer = this.buffer(data.byteLength);
    this.write(buffer, 0, data);
    return buffer;
  }

  write(buffer: GPUBuffer, offset: number, data: ArrayBufferView<ArrayBuffer>): void {
    this.submit();
    this.device.queue.writeBuffer(buffer, offset, data);
    this.markWritten(buffer);
  }

  copy(from: GPUBuffer, to: GPUBuffer, start = 0, into = 0, bytes = from.size): void {
    this.commands().copyBufferToBuffer(from, start, to, into, bytes);
    this.markWritten(to);
  }

  private markWritten(resource: Resource): void {
    const mirror = this.mirrors.get(resource);
    if (mirror) mirror.isStale = true;
  }

  /** A buffer's contents as a texture, which is copied again only after the buffer was written. */
  private mirrorOf(buffer: GPUBuffer): GPUTextureView {
    let mirror = this.mirrors.get(buffer);
    if (!mirror) {
      this.mirrors.set(buffer, (mirror = new Mirror(this.device, buffer)));
      this.own(mirror.texture);
    }
    if (mirror.isStale) mirror.refresh(this.commands());
    return mirror.view;
  }

  /** The uniforms of the dispatches that follow. */
  setUniforms(own: readonly number[], scalars: readonly number[]): void {
    if (this.used >= UNIFORM_FLOATS) this.submit();
    this.slot = this.used;
    this.used += roundUp(Math.max(own.length, ARGUMENTS + scalars.length), this.alignment);
    this.slots.set(own, this.slot);
    this.slots.set(scalars, this.slot + ARGUMENTS);
  }

  private groupFor(kernel: Kernel, resources: readonly Resource[]): GPUBindGroup {
    let key = '';
    for (const part of [kernel, ...resources]) {
      if (!this.ids.has(part)) this.ids.set(part, this.ids.size);
      key += `${this.ids.get(part)} `;
    }
    if (!this.groups.has(key)) {
      if (kernel.check) this.unchecked.push(kernel.check);
      const bound = [
        { buffer: this.uniforms, size: 4 * this.windowFloats },
        ...resources.map((resource) => ('size' in resource ? { buffer: resource } : resource)),
      ];
      const entries = bound.map((resource, binding) => ({ binding, resource }));
      this.groups.set(key, this.device.createBindGroup({ layout: kernel.layout, entries }));
    }
    return this.groups.get(key)!;
  }

  /** `resources` are the kernel's bindings from 1 on. */
  dispatch(kernel: Kernel, resources: readonly Resource[]): void {
    const bound = resources.map((resource, k) =>
      kernel.bindings[k + 1].texture ? this.mirrorOf(resource as GPUBuffer) : resource,
    );
    // After the mirrors, since a kernel may read the mirror of what it writes.
    resources.forEach((resource, k) => {
      if (kernel.bindings[k + 1].buffer?.type === 'storage') this.markWritten(resource);
    });
    this.pass ??= this.commands().beginComputePass();
    this.pass.setPipeline(kernel.pipeline);
    this.pass.setBindGroup(0, this.groupFor(kernel, bound), [4 * this.slot]);
    const { workgroups } = kernel;
    this.pass.dispatchWorkgroups(
      Math.min(workgroups, DISPATCH_WIDTH),
      Math.ceil(workgroups / DISPATCH_WIDTH),
    );
  }

  /** The encoder, for commands outside a compute pass. */
  commands(): GPUCommandEncoder {
    this.pass?.end();
    this.pass = undefined;
    return (this.encoder ??= this.device.createCommandEncoder());
  }

  submit(): void {
    const { device } = this;
    if (this.encoder) {
      // A submit that fails validation is dropped, which would otherwise pass as no change.
      device.pushErrorScope('validation');
      device.queue.writeBuffer(this.uniforms, 0, this.slots, 0, this.used);
      device.queue.submit([this.commands().finish()]);
      const check = device.popErrorScope().then((fault) => (this.fault ??= fault ?? undefined));
      this.checked = check.catch(() => undefined);
    }
    [this.encoder, this.slot, this.used] = [undefined, 0, 0];
  }

  /** Waits for `work` on the device, and says why if it or an earlier submit failed. */
  async settle(work: Promise<unknown>): Promise<void> {
    let failure: unknown;
    await work.catch((error: unknown) => (failure = error));
    await this.checked;
    for (const check of this.unchecked.splice(0)) await check();
    checkDevice(this.device);
    if (failure) throw new DeviceError(`the WebGPU device was lost: ${String(failure)}`);
    if (this.fault) throw new DeviceError(`the WebGPU device failed: ${this.fault.message}`);
  }

  /** Submits, and gives the contents of a mappable buffer once all is done. */
  async readBack(buffer: GPUBuffer): Promise<Float32Array> {
    this.submit();
    await this.settle(buffer.mapAsync(GPUMapMode.READ));
    const values = new Float32Array(buffer.getMappedRange().slice(0));
    buffer.unmap();
    this.stages = 0;
    return values;
  }

  /** Reads a small buffer and clears it. */
  async drain(buffer: GPUBuffer): Promise<Float32Array> {
    const contents = this.readParts(buffer, [0], buffer.size);
    this.commands().clearBuffer(buffer);
    return contents;
  }

  /** So many bytes from each start in a buffer, one part after another. */
  async readParts(
    buffer: GPUBuffer,
    starts: readonly number[],
    bytes: number,
  ): Promise<Float32Array> {
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const copy = this.device.createBuffer({ size: bytes * starts.length, usage });
    try {
      starts.forEach((start, k) => this.copy(buffer, copy, start, k * bytes, bytes));
      return await this.readBack(copy);
    } finally {
      copy.destroy();
    }
  }

  /** Counts a stage. When there are enough it submits, and waits for the submit before that one. */
  pace(): Promise<void> | undefined {
    if (this.stages++ === 0) this.started = performance.now();
    if (this.stages < this.stagesASubmit) return undefined;
    this.submit();
    const previous = this.inFlight;
    this.inFlight = this.device.queue.onSubmittedWorkDone().catch(() => undefined);
    // Until a stage's cost is known, the wait is for this submit itself.
    return this.settle(this.stagesASubmit === 1 ? this.inFlight : previous).then(() => {
      const share = SUBMIT_MILLISECONDS / (performance.now() - this.started);
      this.stagesASubmit = Math.max(1, Math.floor(this.stagesASubmit * Math.min(2, share)));
      this.stages = 0;
    });
  }

  dispose(): void {
    this.submit();
    for (const resource of this.owned.splice(0)) resource.destroy();
    this.groups.clear();
    this.ids.clear();
    this.mirrors.clear();
  }
}
