/** The uniforms of one submit: a slot for each setting, laid out as `Uniforms` in `grid.wgsl`. */
import { roundUp } from './layout.js';
import type { Memory } from './memory.js';

/** Where a slot has the number of the first workgroup, and the scalars. A kernel defines what comes before. */
const [FIRST_WORKGROUP, SCALARS] = [24, 28];
/** The floats for one submit, and those that every kernel may see of them. */
const [SUBMIT_FLOATS, WINDOW_FLOATS] = [65536, 4096];

export class Uniforms {
  readonly window: GPUBufferBinding;
  /** Of the slot last set, in bytes. Dawn takes a plain list sooner than a typed one. */
  readonly offset = [0];
  private readonly floats: Float32Array<ArrayBuffer>;
  private readonly alignment: number;
  /** Where the slot last set starts, and where the next will. */
  private slot = 0;
  private used = 0;

  constructor(
    private readonly device: GPUDevice,
    memory: Memory,
    scalarCells: number,
  ) {
    const window = Math.max(WINDOW_FLOATS, SCALARS + 4 * scalarCells);
    this.alignment = device.limits.minUniformBufferOffsetAlignment / 4;
    this.floats = new Float32Array(SUBMIT_FLOATS + window + this.alignment);
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    this.window = { buffer: memory.buffer(this.floats.byteLength, usage), size: 4 * window };
    this.set([], []);
  }

  get isFull(): boolean {
    return this.used >= SUBMIT_FLOATS;
  }

  set(own: readonly number[], scalars: readonly number[]): void {
    const { floats, used: slot } = this;
    // For lists this short, loops are quicker than `set`.
    for (let k = 0; k < own.length; k++) floats[slot + k] = own[k];
    floats[slot + FIRST_WORKGROUP] = 0;
    for (let k = 0; k < scalars.length; k++) floats[slot + SCALARS + k] = scalars[k];
    this.slot = slot;
    this.offset[0] = 4 * slot;
    this.used += roundUp(SCALARS + scalars.length, this.alignment);
  }

  /** Changes the slot last set, so no other dispatch of this submit may use that. */
  setFirstWorkgroup(first: number): void {
    this.floats[this.slot + FIRST_WORKGROUP] = first;
  }

  upload(): void {
    this.device.queue.writeBuffer(this.window.buffer, 0, this.floats, 0, this.used);
  }

  /** Starts the next submit, in which the slot last set still holds. */
  rewind(): void {
    this.floats.copyWithin(0, this.slot, this.used);
    this.used -= this.slot;
    this.slot = this.offset[0] = 0;
  }
}
