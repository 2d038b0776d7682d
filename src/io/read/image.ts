/** A PNG image as numbers: the brightness of each pixel, seen on white. */
import { PNG } from 'pngjs';
import { InputError } from '../../errors.js';
import type { DataArray } from '../../model/data.js';

const MAX_PIXELS = 2 ** 26;
const INDEXED_COLOUR: number = 3;

function decode(bytes: Buffer, file: string): ReturnType<typeof PNG.sync.read> {
  if (bytes.length < 24 || bytes.toString('latin1', 1, 4) !== 'PNG') {
    throw new InputError('this is not a PNG image', { file });
  }
  const [width, height] = [16, 20].map((offset) => bytes.readUInt32BE(offset));
  if (width * height > MAX_PIXELS) {
    throw new InputError(`${width}×${height} is more than ${MAX_PIXELS} pixels`, { file });
  }
  try {
    return PNG.sync.read(bytes, { skipRescale: true });
  } catch (error) {
    throw new InputError(`the image is damaged (${(error as Error).message})`, { file });
  }
}

/** The image stands as it is seen: its top row is at the largest y. */
export function readImage(bytes: Buffer, file: string, [black, white] = [0, 1]): DataArray {
  const { width, height, data, depth, colorType } = decode(bytes, file);
  // A truecolour image may suggest a palette too, but its samples keep their depth.
  const full = colorType === INDEXED_COLOUR ? 255 : 2 ** depth - 1;
  const values = new Float64Array(width * height).map((_, index) => {
    const [x, y] = [index % width, Math.floor(index / width)];
    const at = 4 * ((height - 1 - y) * width + x);
    // The weights of Rec. 709, as whole numbers so that greys are exact.
    const grey = (2126 * data[at] + 7152 * data[at + 1] + 722 * data[at + 2]) / (10_000 * full);
    const alpha = data[at + 3] / full;
    return black + (white - black) * (alpha * grey + (1 - alpha));
  });
  return { shape: [width, height], values };
}
