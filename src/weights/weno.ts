/** The basis weno. Its fluxes depend on the solution, so it has weights only for what is not a flux. */
import type { Basis } from './basis.js';
import { END_DEPTH } from './cells.js';
import { cubic } from './cubic.js';
import { RULES } from './rules.js';

export const weno: Basis = {
  ...cubic(RULES[0]),
  name: 'weno',
  minimumPoints: 2 * END_DEPTH,
  capturesShocks: true,
};
