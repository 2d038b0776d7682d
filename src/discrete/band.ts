/** Cuts a spline's stencil to the narrowest band that a given precision cannot tell from it. */
import { halfWidth } from '../linalg/line-operator.js';
import { withoutMoments } from './moments.js';

/** What cutting to `half` changes, once the kept weights make up the dropped ones' low moments. */
function changeByCutting(stencil: Float64Array, half: number, order: number): Float64Array {
  const centre = halfWidth(stencil);
  const isKept = (k: number): boolean => Math.abs(k - centre) <= half;
  const dropped = stencil.map((weight, k) => (isKept(k) ? 0 : -weight));
  return withoutMoments(dropped, centre, order + 2, isKept);
}

/** The modulus of a centred stencil's response to a wave of `angle` radians a node. */
export function response(stencil: Float64Array, angle: number): number {
  let [real, imaginary] = [0, 0];
  stencil.forEach((weight, k) => {
    real += weight * Math.cos((k - halfWidth(stencil)) * angle);
    imaginary += weight * Math.sin((k - halfWidth(stencil)) * angle);
  });
  return Math.hypot(real, imaginary);
}

/** The angles at which stencils are compared. Longer waves are exact, through the moments. */
export const ANGLES = Array.from({ length: 62 }, (_, k) => ((k + 3) * Math.PI) / 64);

/** No wave's derivative changes by more than `tolerance` of its true size. */
export function narrowestBand(
  stencil: Float64Array,
  order: number,
  tolerance: number,
): Float64Array {
  const centre = halfWidth(stencil);
  const scale = response(stencil, ANGLES[0]) / ANGLES[0] ** order;
  for (let half = order + 1; half < centre; half++) {
    const change = changeByCutting(stencil, half, order);
    if (ANGLES.every((angle) => response(change, angle) <= tolerance * scale * angle ** order)) {
      return stencil.map((weight, k) => weight + change[k]).slice(centre - half, centre + half + 1);
    }
  }
  return stencil;
}
