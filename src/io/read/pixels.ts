/** An image under `data` as numbers. It needs no Node, so the playground reads images the same way. */
import { InputError } from '../../errors.js';
import { Constants } from '../../model/constants.js';
import type { DataArray } from '../../model/data.js';
import type { Entry } from '../../model/entry.js';

export interface Pixels {
  readonly width: number;
  readonly height: number;
  /** Red, green, blue and opacity, row by row from the top. */
  readonly data: ArrayLike<number>;
  /** The largest value of each. */
  readonly full: number;
}

export const BACKGROUNDS = ['white', 'black'] as const;

const MAX_PIXELS = 2 ** 26;

const SIGNATURE = '\x89PNG\r\n\x1a\n';

/** Refuses what should not reach a decoder. Gives the image's length, since some programs append to it. */
export function checkPng(bytes: Uint8Array, file: string, mostPixels = MAX_PIXELS): number {
  const text = (from: number, count: number): string =>
    String.fromCharCode(...bytes.subarray(from, from + count));
  if (bytes.length < 24 || text(1, 3) !== 'PNG') {
    throw new InputError('this is not a PNG image', { file });
  }
  if (text(0, 8) !== SIGNATURE) {
    throw new InputError('the image is damaged (it was copied as text)', { file });
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const [width, height] = [16, 20].map((offset) => view.getUint32(offset));
  if (width * height > mostPixels) {
    throw new InputError(`${width}×${height} is more than ${mostPixels} pixels`, { file });
  }
  // A chunk is its length, its type, its data and a checksum.
  for (let at = SIGNATURE.length; at + 12 <= bytes.length; at += 12 + view.getUint32(at))
    if (text(at + 4, 4) === 'IEND') return at + 12;
  throw new InputError('the image is damaged (it is cut short)', { file });
}

function readRange(entry: Entry): [number, number] {
  const ends = entry.list().map((end) => new Constants(undefined, []).number(end));
  return ends.length === 2 ? [ends[0], ends[1]] : entry.fail('the range should be [black, white]');
}

export interface Shading {
  /** The values of black and white. */
  readonly range?: readonly [number, number];
  readonly background?: (typeof BACKGROUNDS)[number];
}

export function readShading(entry: Entry): Shading {
  if (entry.kind !== 'mapping') return {};
  const { range, background } = entry.keys(['file', 'range', 'background']);
  return {
    range: range && readRange(range),
    background: background?.choice('background', BACKGROUNDS),
  };
}

/** The image stands as it is seen: its top row is at the largest y. */
export function brightnessOf(
  { width, height, data, full }: Pixels,
  file: string,
  { range: [black, white] = [0, 1], background = 'white' }: Shading,
): DataArray {
  const ground = Number(background === 'white');
  let [hasDrawing, hasGaps] = [false, false];
  const values = new Float64Array(width * height).map((_, index) => {
    const [x, y] = [index % width, Math.floor(index / width)];
    const at = 4 * ((height - 1 - y) * width + x);
    // The weights of Rec. 709, as whole numbers so that greys are exact.
    const grey = (2126 * data[at] + 7152 * data[at + 1] + 722 * data[at + 2]) / (10_000 * full);
    const alpha = data[at + 3] / full;
    hasDrawing ||= alpha > 0 && grey !== ground;
    hasGaps ||= data[at + 3] !== data[3];
    return black + (white - black) * (alpha * grey + (1 - alpha) * ground);
  });
  if (hasGaps && !hasDrawing) {
    const other = ground ? 'black' : 'white';
    const reason = `the image is ${background} on a transparent ground, so nothing shows; give it the option background: ${other}`;
    throw new InputError(reason, { file });
  }
  return { shape: [width, height], values };
}
