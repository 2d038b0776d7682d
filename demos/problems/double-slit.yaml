title: Double slit
description: A plane wave passes two slits in a wall, and fans out in bright and dark fringes.
source: Young (1804)
parameters:
  gap: { value: 0.6, min: 0.35, max: 1 }
  slit: { value: 0.16, min: 0.12, max: 0.24 }
  omega: { value: 26, min: 12, max: 32 }
define:
  # The rim of the box soaks up what reaches it, so that little comes back.
  sponge: 500*(max(x - 1.7, 0)^2 + max(-0.5 - x, 0)^2 + step(x)*max(abs(y) - 0.7, 0)^2)
  # A sudden start would raise the level that the waves ride on.
  source: 30*omega*exp(-((x + 0.42)/0.04)^2)*sin(omega*t)*tanh(3*t)^2
domain: { x: [-0.8, 2], y: [-1, 1] }
shape:
  wall: abs(x) > 0.05 or abs(abs(y) - gap/2) < slit/2
equations:
  - u_tt + sponge*u_t = lap(u) + source
initial: [u = 0, u_t = 0]
boundary:
  all: u_n = 0
grid: { points: [141, 101] }
time: { end: 4, tolerance: 1e-3 }
