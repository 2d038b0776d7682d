/** A spline's operator along one axis, in its recursive form. */
import type { Shape } from '../../../discrete/grid.js';
import type { RecursiveOperator } from '../../../linalg/recursive-operator.js';
import { lineCount, type Product } from '../products.js';
import type { Arena } from './arena.js';
import { correction, correctionRoom } from './correction.js';
import { sweeps, sweepsRoom } from './sweeps.js';

/** The lengths of the arrays that a product takes from an arena. */
export const productRoom = (form: RecursiveOperator, shape: Shape, axis: number): number[] => [
  ...sweepsRoom(form, shape, axis),
  ...form.ends.flatMap((end) => correctionRoom(end, shape, axis)),
  ...[0, 1].map(() => lineCount(shape, axis) + 1),
];

/** The result must lie in the arena. A source that does not is copied to `spare`, which does. */
export function recursiveProduct(
  form: RecursiveOperator,
  shape: Shape,
  axis: number,
  arena: Arena,
  spare: Float64Array,
): Product {
  const sweep = sweeps(form, shape, axis, arena);
  const corrections = form.ends.map((end) => correction(end, shape, axis, arena));
  const given = [0, 1].map(() => arena.take(lineCount(shape, axis) + 1));
  return (source, out, slopes) => {
    const isHeld = arena.holds(source);
    if (!isHeld) spare.set(source);
    const from = (isHeld ? source : spare).byteOffset;
    given.forEach((array, side) => (slopes[side] ? array.set(slopes[side]) : array.fill(0)));
    sweep(from, out.byteOffset);
    for (const correct of corrections)
      correct(from, out.byteOffset, given[0].byteOffset, given[1].byteOffset);
  };
}
