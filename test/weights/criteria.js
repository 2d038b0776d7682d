/** Rows of a validation table. */

/** `expected` comes from an independent float64 program, unless it is the published figure. */
export const near = (quantity, ours, expected, tolerance, published) => ({
  quantity,
  published,
  ours,
  criterion: `within ${tolerance} of ${expected}`,
  pass: Math.abs(ours - expected) <= tolerance,
});

/** The figure is text, since its last digit sets the tolerance. */
export function roundsTo(quantity, ours, figure, published) {
  const digits = figure.replace(/e.*|\D/g, '').replace(/^0+/, '').length;
  const pass = Number(ours.toPrecision(digits)) === Number(figure);
  return { quantity, published, ours, criterion: `rounds to ${figure}`, pass };
}

export const below = (quantity, ours, bound) => ({
  quantity,
  ours,
  criterion: `below ${bound}`,
  pass: ours < bound,
});
