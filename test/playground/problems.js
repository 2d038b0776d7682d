// Small problems whose values are known at every point, so that pixels and readouts can be checked.

/** A field that stands still unless `rate` is moved: u = x + 2y + rate × t. */
export const RAMP = `title: Ramp
parameters:
  rate: { value: 0, min: -2, max: 2 } # a comment that must stay
domain: { x: [0, 2], y: [0, 1] }
equations:
  - u_t = rate
initial: [u = x + 2*y]
grid: { points: 12 }
time: { end: 1, step: 0.25 }
`;

/** The stated solution is off by 0.1 x, which is then the error. */
export const HEAT = `title: Heat
domain: { x: [0, 1], y: [0, 1] }
equations:
  - u_t = lap(u)/(2*pi^2)
initial: [u = sin(pi*x)*sin(pi*y)]
boundary: { all: u = 0 }
exact: [u = exp(-t)*sin(pi*x)*sin(pi*y) - 0.1*x]
grid: { points: 13 }
time: { end: 1 }
`;

/** u = x + t. */
export const LINE = `title: Line
domain: { x: [0, 1] }
equations: [u_t = 1]
initial: [u = x]
exact: [u = x + t + 0.25*x^2]
grid: { points: 9, basis: polynomial }
time: { end: 1, step: 0.01 }
`;

/** V = S + t, from t = 1 down to 0. */
export const BACKWARD = `title: Backward
domain: { S: [0, 1] }
equations: [V_t = 1]
initial: [V = S + 1]
outputs: { twice: 2*V }
diagnostics: { mass: V }
grid: { points: 9, basis: polynomial }
time: { start: 1, end: 0, step: 0.02 }
`;

/** A ball of radius 0.5 at level one half, in a field whose largest value is 1 at the centre. */
export const BALL = `title: Ball
domain: { x: [-1, 1], y: [-1, 1], z: [-1, 1] }
equations: [u_t = 0]
initial: [u = 2^(-4*(x^2 + y^2 + z^2))]
grid: { points: 21 }
time: { end: 1, step: 0.5 }
`;

/** Values of viridis at 0, 1/4, 1/2, 3/4 and 1, from Matplotlib's table. */
export const VIRIDIS = ['#440154', '#3b528b', '#21918c', '#5ec962', '#fde725'];

/** psi = (1 + y) exp(i (5x + t)), whose phase jumps by a turn at x = π/5. The stated solution is off by 0.3 + 0.4i. */
export const TWIST = `title: Twist
domain: { x: [0, 1], y: [0, 1] }
complex: [psi]
equations: [psi_t = i*psi]
initial: [psi = (1 + y)*exp(5*i*x)]
exact: [psi = (1 + y)*exp(i*(5*x + t)) - 0.3 - 0.4*i]
outputs: { square: psi^2, total: integral(i*abs(psi)) }
grid: { points: 12 }
time: { end: 1, step: 0.05 }
`;

/** Its modes are exp(i n x), with the eigenvalues (n − 1/4)². */
export const RING = `title: Ring
domain: { x: [0, 2*pi] }
periodic: [x]
complex: [psi]
equations: [-psi_xx + i*psi_x/2 + psi/16 = E*psi]
eigenvalue: { name: E, count: 3, near: lowest }
outputs: { density: abs(psi)^2, slopes: integral(abs(psi_x)^2) }
grid: { points: 16, basis: fourier }
`;

/** u = exp(−t), which falls to a half at t = ln 2. */
export const DECAY = `title: Decay
domain: { x: [0, 1] }
equations: [u_t = -u]
initial: [u = 1]
outputs: { left: integral(u) }
grid: { points: 9 }
time: { end: 2, stop: integral(u) < 0.5 }
`;

export const NOISY = `title: Noisy
domain: { x: [0, 1] }
periodic: [x]
equations: [u_t = 0.01*u_xx - u + noise()]
initial: [u = 0]
outputs: { power: integral(u^2) }
grid: { points: 16 }
time: { end: 1 }
`;
