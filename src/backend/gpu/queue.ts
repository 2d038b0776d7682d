/** Gathers a simulation's commands into submits of a safe length, and reads results back. */
import { DeviceError } from '../../errors.js';
import type { Overlap } from '../backend.js';
import { type Binding, Bindings, type Resource } from './bindings.js';
import { checkDevice, isSoftware } from './device.js';
import type { Kernel } from './kernel.js';
import { Memory } from './memory.js';
import { Pacer } from './pacing.js';
import { Uniforms } from './uniforms.js';
import { DISPATCH_WIDTH } from './wgsl.js';

/** The workgroups that every device allows along one dimension. */
const LONGEST_ROW = 65535;
/** A dispatch of nothing takes about as long as so many multiplications. */
const LAUNCH_WORK = 2 ** 22;
/** Copies for reading back are kept for the next read up to this size. */
const POOLED_BYTES = 2 ** 16;

export class Queue {
  /**
   * The multiplications in one submit. Windows resets a device after two seconds, and the slowest
   * does these in half a second. It is not timed, so it holds for the very first stage too.
   */
  mostWork = 2 ** 32;
  readonly memory: Memory;
  private readonly uniforms: Uniforms;
  private readonly bindings: Bindings;
  private readonly pacer: Pacer;
  /** Mappable buffers that are not in use, by their size. */
  private readonly copies = new Map<number, GPUBuffer[]>();
  private encoder?: GPUCommandEncoder;
  private pass?: GPUComputePassEncoder;
  private pipeline?: GPUComputePipeline;
  /** Since the last submit. */
  private work = 0;
  private fault?: GPUError;
  private checked: Promise<unknown> = Promise.resolve();

  constructor(
    readonly device: GPUDevice,
    scalarCells: number,
  ) {
    this.memory = new Memory(device);
    this.uniforms = new Uniforms(device, this.memory, scalarCells);
    this.bindings = new Bindings(device, this.memory, this.uniforms.window);
    this.pacer = new Pacer(isSoftware(device.adapterInfo) ? 'software' : 'hardware');
  }

  buffer(size: number, usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC): GPUBuffer {
    return this.memory.buffer(size, usage | GPUBufferUsage.COPY_DST);
  }

  bufferWith(data: ArrayBufferView<ArrayBuffer>): GPUBuffer {
    const buffer = this.buffer(data.byteLength);
    this.write(buffer, 0, data);
    return buffer;
  }

  write(buffer: GPUBuffer, offset: number, data: ArrayBufferView<ArrayBuffer>): void {
    this.submit();
    this.device.queue.writeBuffer(buffer, offset, data);
    this.bindings.markWritten(buffer);
  }

  copy(from: GPUBuffer, to: GPUBuffer, start = 0, into = 0, bytes = from.size): void {
    this.commands().copyBufferToBuffer(from, start, to, into, bytes);
    this.bindings.markWritten(to);
  }

  /** The uniforms of the dispatches that follow. */
  setUniforms(own: readonly number[], scalars: readonly number[]): void {
    if (this.uniforms.isFull) this.submit();
    this.uniforms.set(own, scalars);
  }

  /** `resources` are the kernel's bindings from 1 on. */
  dispatch(kernel: Kernel, resources: readonly Resource[]): void {
    const { bindings, mostWork } = this;
    const binding = bindings.of(kernel, resources);
    for (const mirror of binding.mirrorsRead) if (mirror.isStale) mirror.refresh(this.commands());
    // After the mirrors, since a kernel may read the mirror of what it writes.
    for (const resource of binding.written) bindings.markWritten(resource);
    const { workgroups, work } = kernel;
    this.pacer.add(work + LAUNCH_WORK);
    if (this.work + work > mostWork) this.submit();
    if (work > mostWork && kernel.takesRanges) return this.launchInRanges(kernel, binding);
    this.launch(kernel, binding, workgroups);
    this.work += work;
  }

  private launch({ pipeline }: Kernel, { group }: Binding, workgroups: number): void {
    const pass = (this.pass ??= this.commands().beginComputePass());
    if (pipeline !== this.pipeline) pass.setPipeline((this.pipeline = pipeline));
    pass.setBindGroup(0, group, this.uniforms.offset);
    if (workgroups <= LONGEST_ROW) pass.dispatchWorkgroups(workgroups);
    else pass.dispatchWorkgroups(DISPATCH_WIDTH, Math.ceil(workgroups / DISPATCH_WIDTH));
  }

  /** Each range is one row, since a rectangle would run some workgroups of the next range twice. */
  private launchInRanges(kernel: Kernel, binding: Binding): void {
    const { workgroups, work } = kernel;
    const length = Math.min(Math.ceil(workgroups / Math.ceil(work / this.mostWork)), LONGEST_ROW);
    for (let first = 0; first < workgroups; first += length) {
      this.uniforms.setFirstWorkgroup(first);
      this.launch(kernel, binding, Math.min(length, workgroups - first));
      this.submit();
    }
    this.uniforms.setFirstWorkgroup(0);
  }

  /** The encoder, for commands outside a compute pass. */
  commands(): GPUCommandEncoder {
    this.pass?.end();
    this.pass = this.pipeline = undefined;
    return (this.encoder ??= this.device.createCommandEncoder());
  }

  submit(): void {
    const { device } = this;
    if (this.encoder) {
      // A submit that fails validation is dropped, which would otherwise pass as no change.
      device.pushErrorScope('validation');
      this.uniforms.upload();
      device.queue.submit([this.commands().finish()]);
      this.checked = device.popErrorScope().then(
        (fault) => (this.fault ??= fault ?? undefined),
        () => undefined,
      );
    }
    [this.encoder, this.work] = [undefined, 0];
    this.uniforms.rewind();
  }

  /** Waits for `work` on the device, and says why if it or an earlier submit failed. */
  async settle(work: Promise<unknown>): Promise<void> {
    const { checked } = this;
    let failure: unknown;
    await work.catch((error: unknown) => (failure = error));
    await checked;
    await this.memory.check();
    await this.bindings.check();
    checkDevice(this.device);
    if (failure) throw new DeviceError(`the WebGPU device was lost: ${String(failure)}`);
    if (this.fault) throw new DeviceError(`the WebGPU device failed: ${this.fault.message}`);
  }

  /** Submits, and gives the first bytes of a mappable buffer once all is done. */
  async readBack(buffer: GPUBuffer, bytes = buffer.size): Promise<Float32Array> {
    this.submit();
    const mapped = buffer.mapAsync(GPUMapMode.READ, 0, bytes);
    this.pacer.closeWithReadback(mapped);
    await this.settle(mapped);
    const values = new Float32Array(buffer.getMappedRange(0, bytes).slice(0));
    buffer.unmap();
    return values;
  }

  /** Reads a small buffer and clears it. Commands may follow before the answer comes. */
  drain(buffer: GPUBuffer): Promise<Float32Array> {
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
    const total = bytes * starts.length;
    const size = total > POOLED_BYTES ? total : 2 ** Math.ceil(Math.log2(total));
    const copy = this.copies.get(size)?.pop() ?? this.buffer(size, GPUBufferUsage.MAP_READ);
    let isKept = false;
    try {
      starts.forEach((start, k) => this.copy(buffer, copy, start, k * bytes, bytes));
      const values = await this.readBack(copy, total);
      isKept = size <= POOLED_BYTES;
      return values;
    } finally {
      if (isKept) this.copies.set(size, [...(this.copies.get(size) ?? []), copy]);
      else this.memory.release(copy);
    }
  }

  /** Counts a stage, and submits if that is due. It gives a promise when the host is far enough ahead. */
  pace(): Promise<void> | undefined {
    const due = this.pacer.afterStage();
    if (due) this.submit();
    if (due !== 'close') return undefined;
    return this.settle(this.pacer.close(this.device.queue.onSubmittedWorkDone()));
  }

  /** For a backend whose stages measure into `report`. A software adapter would only take the host's cores. */
  overlap(report: GPUBuffer): Overlap | undefined {
    if (isSoftware(this.device.adapterInfo)) return undefined;
    return {
      hasRoom: () => this.pacer.hasRoomAhead,
      start: () => this.submit(),
      forgetMeasured: () => this.commands().clearBuffer(report),
    };
  }

  dispose(): void {
    this.submit();
    this.memory.dispose();
    this.bindings.dispose();
    this.copies.clear();
  }
}
