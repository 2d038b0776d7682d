/** A dense product along one axis in which each line has one of several matrices. */
import { type Shape, stridesOf } from '../../discrete/grid.js';
import type { Varying } from '../../linalg/transforms.js';
import type { Transform } from './hartley.js';

export function varyingTransform(
  { points, matrices, choices }: Varying,
  shape: Shape,
  axis: number,
): Transform {
  const stride = stridesOf(shape)[axis];
  const values = new Float64Array(points);
  return (source, target) => {
    for (let line = 0; line < choices.length; line++) {
      const first = Math.floor(line / stride) * stride * points + (line % stride);
      const weights = matrices[choices[line]];
      for (let node = 0; node < points; node++) values[node] = source[first + node * stride];
      // Two rows at a time share their reads. The last pair of an odd count repeats a row.
      for (let next = 0; next < points; next += 2) {
        const row = Math.min(next, points - 2);
        let [a, b] = [0, 0];
        for (let node = 0, at = row * points; node < points; node++, at++) {
          a += weights[at] * values[node];
          b += weights[at + points] * values[node];
        }
        target[first + row * stride] = a;
        target[first + (row + 1) * stride] = b;
      }
    }
  };
}
