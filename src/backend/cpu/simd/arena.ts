/** A WebAssembly memory that holds arrays. It never grows, since that would detach them. */
import { Assembler, BYTES, fixedAddress, pair } from './assembler.js';

const PAGE = 2 ** 16;
/** It needs SIMD, and is longer than the 4 KiB that Chrome before 115 would compile at once. */
const PROBE = Array.from({ length: 200 }, () => pair.store(fixedAddress(0), pair.of(0)));

/** Arrays start on a cache line, and five lines more keep those of 2^k numbers out of each other's sets in the cache. */
const padded = (length: number): number => 8 * (Math.ceil(length / 8) + 5);

export class Arena {
  private used = 0;

  private constructor(readonly memory: WebAssembly.Memory) {}

  /** With room for arrays of these lengths. Nothing if the engine lacks SIMD, forbids it, or has no such room. */
  static open(lengths: readonly number[]): Arena | undefined {
    const bytes = BYTES * lengths.reduce((total, length) => total + padded(length), 0);
    try {
      const pages = Math.ceil(bytes / PAGE);
      const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
      new Assembler(0).instantiate(PROBE, memory);
      return new Arena(memory);
    } catch {
      return undefined;
    }
  }

  take(length: number): Float64Array {
    const array = new Float64Array(this.memory.buffer, this.used, length);
    this.used += BYTES * padded(length);
    return array;
  }

  /** The address of a copy. */
  put(values: Float64Array | Int32Array): number {
    const { buffer, byteOffset } = this.take(values.length);
    const Kind = values instanceof Int32Array ? Int32Array : Float64Array;
    new Kind(buffer as ArrayBuffer, byteOffset).set(values);
    return byteOffset;
  }

  holds(array: Float64Array): boolean {
    return array.buffer === this.memory.buffer;
  }
}
