/** Normal numbers at the nodes, as `noise.wgsl` makes them. */
import { threefry, type Words } from '../../linalg/threefry.js';
import { memoised } from '../../memo.js';
import { type Normals, simdNormals } from './simd/normals.js';
import { FEWEST_SIMD_NODES } from './workspace.js';

const [words, normals] = [new Uint32Array(2), new Float64Array(2)];

/** One counter's, by the transform of Box and Muller. */
export const plainNormals: Normals = (key, counter) => {
  threefry(key, counter, 0, words);
  // With 23 bits and a half, float32 holds each share exactly.
  const radius = Math.sqrt(-2 * Math.log(((words[0] >>> 9) + 0.5) / 2 ** 23));
  const angle = Math.PI * (((words[1] >>> 9) + 0.5) / 2 ** 22 - 1);
  normals[0] = radius * Math.cos(angle);
  normals[1] = radius * Math.sin(angle);
  return normals;
};

const fastestNormals = memoised(() => simdNormals() ?? plainNormals);

/** Adds `weight` times a standard normal number to each value. A line of odd length skips one. */
export function addNormals(
  values: Float64Array,
  lineLength: number,
  key: Words,
  weight: number,
): void {
  const normalsFrom = values.length < FEWEST_SIMD_NODES ? plainNormals : fastestNormals();
  let drawn = normalsFrom(key, 0);
  let [counter, used] = [0, 0];
  for (let end = lineLength; end <= values.length; end += lineLength) {
    for (let p = end - lineLength; p < end;) {
      if (used === drawn.length) {
        drawn = normalsFrom(key, (counter += used / 2));
        used = 0;
      }
      const stop = Math.min(end, p + drawn.length - used);
      while (p < stop) values[p++] += weight * drawn[used++];
    }
    used += used % 2;
  }
}
