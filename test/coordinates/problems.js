/** Problems in curved coordinates with exact solutions. X, Y and Z are the Cartesian coordinates. */
import { solve } from '../support/solve.js';

const [TURN, HALF] = [
  [0, '2 pi'],
  [0, 'pi'],
];
const PLANE = { X: 'r cos(theta)', Y: 'r sin(theta)' };
const body = (coordinates, domain, define) => ({ coordinates, domain, define });
const onSphere = (r) => ({
  X: `${r} sin(theta) cos(phi)`,
  Y: `${r} sin(theta) sin(phi)`,
  Z: `${r} cos(theta)`,
});

export const DISC = body('polar', { r: [0, 1], theta: TURN }, { ...PLANE, Z: '0' });
export const RING = { ...DISC, domain: { r: [0.5, 1], theta: TURN } };
export const CYLINDER = body('cylindrical', { ...DISC.domain, z: [0, 1] }, { ...PLANE, Z: 'z' });
export const SPHERE = body('spherical', { theta: HALF, phi: TURN }, onSphere(''));
export const BALL = body('spherical', { r: [0, 1], ...SPHERE.domain }, onSphere('r'));

const posed = (on, define, rest) => ({
  ...{ initial: 'exact', ...on, ...rest },
  define: { ...on.define, ...define },
});

/** Its gradient at the centre is not 0, and it has every wave round it. */
const WAVE = 'sin(X + 2Y + Z + 1)';
const squareOf = ({ define }) => (define.Z === '0' ? 5 : 6);

export const heat = (on, boundary = { all: 'exact' }) =>
  posed(
    on,
    {},
    {
      equations: 'u_t = lap(u)',
      exact: `u = exp(-${squareOf(on)} t) ${WAVE}`,
      boundary,
      time: { end: 0.05, tolerance: 1e-7 },
    },
  );

export const poisson = (on) =>
  posed(
    on,
    {},
    {
      equations: ['a_t = 1', `lap(u) = -${squareOf(on)} a ${WAVE}`],
      exact: ['a = 1 + t', `u = (1 + t) ${WAVE}`],
      initial: 'a = 1',
      boundary: { all: 'u = exact' },
      time: { end: 0.1, step: 0.1 },
    },
  );

/** Of the degrees 1, 2 and 3. The first has a slope at the poles, and the second a value. */
export const HARMONICS = posed(
  SPHERE,
  {},
  {
    equations: 'u_t = lap(u)',
    exact: 'u = X exp(-2t) + (X Z + 1.5 Z^2 - 0.5) exp(-6t) + X Y Z exp(-12t)',
    time: { end: 0.2, tolerance: 1e-6 },
  },
);

export const cahnHilliard = (on) =>
  posed(
    on,
    {},
    {
      equations: ['c_t = lap(mu)', 'mu = c^3 - c - 0.01 lap(c)'],
      initial: 'c = 0.1 + 0.3 sin(5X + 1) cos(4Y)',
      boundary: on === SPHERE ? undefined : { all: ['c_n = 0', 'mu_n = 0'] },
      diagnostics: { mass: 'c' },
      time: { end: 0.02 },
    },
  );

/** A flow through the centre with no slip at the rim. */
const STREAM = {
  Q: 'exp(-t) (1 - r^2)^2 (1 + X + X Y)',
  U: 'dtheta(Q)/r',
  V: '-dr(Q)',
  W: '-lap(Q)',
  P: 'exp(-t) X Y',
};
const FLOW_TIME = { end: 0.1, tolerance: 1e-5 };

const momentum = (u, v, p) => [
  `${u} dr(${u}) + ${v} (dtheta(${u}) - ${v})/r + dr(${p}) - 0.05 (lap(${u}) - (${u} + 2 dtheta(${v}))/r^2)`,
  `${u} dr(${v}) + ${v} (dtheta(${v}) + ${u})/r + dtheta(${p})/r - 0.05 (lap(${v}) - (${v} - 2 dtheta(${u}))/r^2)`,
];

export function flow(on) {
  const [own, exact] = [momentum('u', 'v', 'p'), momentum('U', 'V', 'P')];
  return posed(on, STREAM, {
    equations: [
      `u_t + ${own[0]} = ${exact[0]} - U`,
      `v_t + ${own[1]} = ${exact[1]} - V`,
      'u_r + u/r + v_theta/r = 0',
    ],
    exact: ['u = U', 'v = V', 'p = P'],
    initial: ['u = U', 'v = V'],
    boundary: { all: ['u = U', 'v = V'] },
    time: FLOW_TIME,
  });
}

export const vorticity = (on) =>
  posed(on, STREAM, {
    equations: [
      'w_t + (psi_theta w_r - psi_r w_theta)/r - 0.05 lap(w) = U dr(W) + V dtheta(W)/r - 0.05 lap(W) - W',
      'lap(psi) = -w',
    ],
    exact: 'psi = Q',
    initial: 'w = W',
    boundary: { all: ['psi = Q', 'psi_r = -V'] },
    time: FLOW_TIME,
  });

/** A rigid turn about an axis in the equator, which carries a bump over both poles. */
export const carried = (term) =>
  posed(
    SPHERE,
    { V: ['-cos(phi)', 'cos(theta) sin(phi)'] },
    {
      equations: `c_t + ${term} = 0`,
      exact: 'c = exp(2 (X cos(t) + Z sin(t) - 1))',
      time: { end: '2 pi' },
    },
  );

/** The same turn as a steady flow of shallow water, in balance with the Coriolis force. */
export const SHALLOW_WATER = posed(
  SPHERE,
  { f: '-2Y + v cos(theta)/sin(theta)', V: ['u', 'v'] },
  {
    equations: [
      'h_t + div(h V) = 0',
      'u_t + dot(V, grad(u)) - f v + h_theta = 0',
      'v_t + dot(V, grad(v)) + f u + h_phi/sin(theta) = 0',
    ],
    exact: ['u = -0.2 cos(phi)', 'v = 0.2 cos(theta) sin(phi)', 'h = 1 - 0.22 Y^2'],
    time: { end: 2 },
  },
);

/** The order of the largest error from `points` to half their spacing. */
export async function orderOf(problem, points, options) {
  const finer = Object.values(problem.domain).map((span, k) => 2 * points[k] - (span !== TURN));
  const coarse = await solve(problem, { ...options, points });
  const fine = await solve(problem, { ...options, points: finer });
  return Math.log2(coarse.error / fine.error);
}
