/** A PNG image as numbers: the brightness of each pixel. */
import { PNG } from 'pngjs';
import { InputError } from '../../errors.js';
import type { DataArray } from '../../model/data.js';
import { brightnessOf, checkPng, type Pixels, type Shading } from './pixels.js';

const INDEXED_COLOUR: number = 3;

function decode(bytes: Buffer, file: string): Pixels {
  const image = bytes.subarray(0, checkPng(bytes, file));
  try {
    const { width, height, data, depth, colorType } = PNG.sync.read(image, { skipRescale: true });
    // A truecolour image may suggest a palette too, but its samples keep their depth.
    return { width, height, data, full: colorType === INDEXED_COLOUR ? 255 : 2 ** depth - 1 };
  } catch (error) {
    throw new InputError(`the image is damaged (${(error as Error).message})`, { file });
  }
}

export const readImage = (bytes: Buffer, file: string, shading: Shading = {}): DataArray =>
  brightnessOf(decode(bytes, file), file, shading);
