/** The colours of a PNG. */
import { PNG } from 'pngjs';

export function pictureOf(bytes) {
  const { width, height, data } = PNG.sync.read(bytes);
  const pixel = (k) => [data[4 * k], data[4 * k + 1], data[4 * k + 2]];
  function share(passes) {
    let count = 0;
    for (let k = 0; k < width * height; k++) if (passes(pixel(k), k)) count++;
    return count / (width * height);
  }
  return {
    width,
    height,
    /** The colour at shares of the picture, from its bottom left. */
    at: (across, up) => pixel(Math.floor((1 - up) * height) * width + Math.floor(across * width)),
    /** The share of the pixels that pass a test. */
    share,
    changeFrom: (other) => share((colour, k) => distance(colour, other.pixel(k)) > 12),
    pixel,
  };
}

export const distance = (a, b) => Math.max(...a.map((channel, k) => Math.abs(channel - b[k])));
export const isColourful = (colour) => Math.max(...colour) - Math.min(...colour) > 40;
export const rgb = (hex) => [1, 3, 5].map((k) => parseInt(hex.slice(k, k + 2), 16));
