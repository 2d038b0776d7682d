/**
 * Read-only arrays as textures. Software adapters read a storage buffer one lane at a time, and a
 * texture for all lanes at once, so copying a buffer into one costs less than reading it.
 */
import { isSoftware } from './device.js';
import { CELL_BYTES, type Layout, objectionTo } from './layout.js';
import type { Memory } from './memory.js';
import type { Program } from './wgsl.js';

/** Every device allows textures of this width and height. */
const SIDE = 4096;
export const MIRROR_BYTES = SIDE * SIDE * CELL_BYTES;
/** In a smaller register the copies take longer than they save. */
const FEWEST_CELLS = 512;

/** Mirrors double the memory, so a grid near the limit goes without. */
export function wantsMirrors(
  { adapterInfo }: GPUDevice,
  layout: Layout,
  { registers, memory }: { registers: number; memory: number },
): boolean {
  const limits = { maxBufferSize: MIRROR_BYTES, maxStorageBufferBindingSize: MIRROR_BYTES };
  return (
    isSoftware(adapterInfo) &&
    layout.registerCells >= FEWEST_CELLS &&
    !objectionTo(layout, registers, limits, memory / 2)
  );
}

const READ_ONLY_CELLS = /var<storage, read> (\w+): array<vec4f>;/g;

/** The same program, reading each read-only array of cells from a texture at the same binding. */
export function throughMirrors(program: Program): Program {
  const { code } = program;
  const names = [...code.matchAll(READ_ONLY_CELLS)].map(([, name]) => name);
  if (names.length === 0) return program;
  const reads = new RegExp(`\\b(${names.join('|')})\\[([^[\\]]*)\\]`, 'g');
  const rewritten = code
    .replace(READ_ONLY_CELLS, 'var $1: texture_2d<f32>;')
    .replace(reads, 'textureLoad($1, texel($2), 0)');
  const texel = `fn texel(index: u32) -> vec2u { return vec2u(index % ${SIDE}, index / ${SIDE}); }`;
  return { ...program, code: `${rewritten}\n${texel}` };
}

/** A texture that holds a buffer's cells, row after row. */
export class Mirror {
  private readonly texture: GPUTexture;
  readonly view: GPUTextureView;
  isStale = true;

  constructor(
    memory: Memory,
    private readonly buffer: GPUBuffer,
  ) {
    const cells = buffer.size / CELL_BYTES;
    this.texture = memory.texture({
      size: [Math.min(cells, SIDE), Math.ceil(cells / SIDE)],
      format: 'rgba32float',
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    });
    this.view = this.texture.createView();
  }

  refresh(commands: GPUCommandEncoder): void {
    const { buffer, texture } = this;
    const [cells, bytesPerRow] = [buffer.size / CELL_BYTES, SIDE * CELL_BYTES];
    const [rows, rest] = [Math.floor(cells / SIDE), cells % SIDE];
    if (rows > 0) commands.copyBufferToTexture({ buffer, bytesPerRow }, { texture }, [SIDE, rows]);
    if (rest > 0) {
      const last = { buffer, offset: rows * bytesPerRow };
      commands.copyBufferToTexture(last, { texture, origin: [0, rows] }, [rest]);
    }
    this.isStale = false;
  }
}
