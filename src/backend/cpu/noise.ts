/** Normal numbers at the nodes, as `noise.wgsl` makes them. */
import { threefry, type Words } from '../../linalg/threefry.js';

const words = new Uint32Array(2);

/** Adds `weight` times a standard normal number to each value, by the transform of Box and Muller. */
export function addNormals(
  values: Float64Array,
  lineLength: number,
  key: Words,
  weight: number,
): void {
  let pair = 0;
  for (let line = 0; line < values.length; line += lineLength) {
    for (let p = line; p < line + lineLength; p += 2) {
      threefry(key, pair++, 0, words);
      // With 23 bits and a half, float32 holds each share exactly.
      const size = weight * Math.sqrt(-2 * Math.log(((words[0] >>> 9) + 0.5) / 2 ** 23));
      const angle = Math.PI * (((words[1] >>> 9) + 0.5) / 2 ** 22 - 1);
      values[p] += size * Math.cos(angle);
      if (p + 1 < line + lineLength) values[p + 1] += size * Math.sin(angle);
    }
  }
}
