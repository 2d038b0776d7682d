/** The colours of a PNG. */
import { PNG } from 'pngjs';

export function pictureOf(bytes) {
  const { width, height, data } = PNG.sync.read(bytes);
  const pixel = (k) => [...data.subarray(4 * k, 4 * k + 3)];
  const pixels = () => Array.from({ length: width * height }, (_, k) => pixel(k));
  return {
    width,
    height,
    /** The colour at shares of the picture, from its bottom left. */
    at: (across, up) => pixel(Math.floor((1 - up) * height) * width + Math.floor(across * width)),
    /** The share of the pixels that pass a test. */
    share: (passes) => pixels().filter(passes).length / (width * height),
    changeFrom: (other) =>
      pixels().filter((colour, k) => distance(colour, other.pixel(k)) > 12).length /
      (width * height),
    pixel,
  };
}

export const distance = (a, b) => Math.max(...a.map((channel, k) => Math.abs(channel - b[k])));
export const isColourful = (colour) => Math.max(...colour) - Math.min(...colour) > 40;
export const rgb = (hex) => [1, 3, 5].map((k) => parseInt(hex.slice(k, k + 2), 16));
