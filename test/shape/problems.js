/** Problems in time on shapes, with their exact solutions. */
import fc from 'fast-check';
import { analyseStability } from '../../src/analysis/stability.js';
import { openSource } from '../../src/model/source.js';
import { solve, using } from '../support/solve.js';

const SQUARE = { x: [-1.1, 1.1], y: [-1.1, 1.1] };

export const DISC = { domain: SQUARE, shape: { rim: 'x^2 + y^2 < 1' } };
/** Its hole lies off the centre. */
export const RING = {
  domain: SQUARE,
  shape: { ...DISC.shape, hole: '(x - 0.25)^2 + (y + 0.1)^2 > 0.3^2' },
};
export const BALL = {
  domain: { ...SQUARE, z: [-1.1, 1.1] },
  shape: { rim: 'x^2 + y^2 + z^2 < 1' },
};
/** Two arcs and a face of the box, which meet in corners. */
export const LENS = {
  domain: { x: [-1.1, 1.1], y: [-0.6, 1.6] },
  shape: { left: '(x - 0.7)^2 + y^2 < 1.6^2', right: '(x + 0.7)^2 + y^2 < 1.6^2' },
};
export const TRIANGLE = {
  domain: SQUARE,
  shape: {
    edge: [
      [-1, -0.8],
      [1, -0.6],
      [-0.1, 1],
    ],
  },
};

export const WALLS = {
  Dirichlet: 'u = exact',
  Neumann: 'u_n = exact',
  Robin: 'u_n + 2u = exact',
  nonlinear: 'u_n + u^3 = exact',
};

/** The same shape on a grid that is moved by shares of a cell. */
export const shifted = (body, points, shares) => ({
  ...body,
  domain: Object.fromEntries(
    Object.entries(body.domain).map(([name, [from, to]], axis) => {
      const shift = (shares[axis] * (to - from)) / (points - 1);
      return [name, [from + shift, to + shift]];
    }),
  ),
});

/** A manufactured solution with no symmetry. */
export function heat(body, condition) {
  const [across, rate] = body.domain.z ? ['cos(z + 0.4)', 6] : ['', 5];
  return {
    ...body,
    define: { wave: `sin(2x + 0.3) cos(y - 0.2) ${across}` },
    equations: `u_t = lap(u) + (${rate} cos(3t) - 3 sin(3t)) wave`,
    exact: 'u = cos(3t) wave',
    initial: 'exact',
    boundary: { all: condition },
    time: { end: 0.05, tolerance: 1e-8 },
  };
}

const J0_ZERO = 2.404825557695773;
export const PERIOD = (2 * Math.PI) / J0_ZERO;

/** The lowest mode of the unit disc, with J0 as its series. */
export const DRUM = {
  ...DISC,
  define: {
    s: `${J0_ZERO}^2 (x^2 + y^2)/4`,
    J0: `${Array.from({ length: 12 }, (_, n) => `(1 - s/${(n + 1) ** 2}*`).join('')}1${')'.repeat(12)}`,
  },
  equations: 'u_tt = lap(u)',
  exact: `u = J0 cos(${J0_ZERO} t)`,
  initial: 'exact',
  boundary: { rim: 'u = 0' },
  diagnostics: { energy: 'u_t^2 + u_x^2 + u_y^2' },
  time: { end: PERIOD },
};

/** The largest errors on some grids, and the order from the first to the last. */
export async function convergence(problem, grids, options) {
  const errors = [];
  for (const points of grids) errors.push((await solve(problem, { ...options, points })).error);
  const refinement = (grids.at(-1) - 1) / (grids[0] - 1);
  return { errors, order: Math.log(errors[0] / errors.at(-1)) / Math.log(refinement) };
}

/** A plane wave that passes through the shape. */
export const wave = (body, condition) => ({
  ...body,
  equations: 'u_tt = lap(u)',
  exact: 'u = sin(2.4x + 1.8y - 3t + 0.3)',
  initial: 'exact',
  boundary: { all: condition },
  time: { end: 2, tolerance: 1e-7 },
});

/** The spectrum of an equation with no data. */
export const spectrumOf = (body, equations, condition, points) =>
  analyseStability(
    openSource({
      ...body,
      equations,
      initial: equations.startsWith('u_tt') ? ['u = 0', 'u_t = 0'] : 'u = 0',
      boundary: { all: condition },
      grid: { points },
      time: { end: 1 },
    }),
  );

export const WITHOUT_DATA = ['u = 0', 'u_n = 0', 'u_n + 2u = 0'];

/** Shifts of the grid by up to half a cell each way. */
export const OFFSETS = fc.array(
  fc.noBias(fc.integer({ min: -500, max: 500 })).map((own) => own / 1000),
  { minLength: 2, maxLength: 2 },
);

/** The relative change in the integral of a bump between insulated walls. */
export const driftOf = (body, rate, options) =>
  using(
    {
      ...body,
      equations: `u_t = ${rate}`,
      initial: 'u = 1 + exp(-8 ((x + 0.4)^2 + (y + 0.2)^2))',
      boundary: { all: 'u_n = 0' },
      diagnostics: { mass: 'u' },
      time: { end: 0.3 },
    },
    options,
    async (simulation) => {
      await simulation.advance();
      return Math.abs((await simulation.diagnostics()).mass.drift);
    },
  );
