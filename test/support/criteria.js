/** Rows of a validation table, beyond those of the weights. */
export { below, near } from '../weights/criteria.js';

/** `expected` comes from an independent float64 program, unless it is the published figure. */
export const within = (quantity, ours, expected, share, published) => ({
  quantity,
  published,
  ours,
  criterion: `within ${Number((100 * share).toPrecision(3))}% of ${expected}`,
  pass: Math.abs(ours - expected) <= share * Math.abs(expected),
});
