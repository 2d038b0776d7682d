title: Telegraph pulse in a cube
description: A shell of sound spreads, echoes off six walls and fades.
parameters:
  alpha: { value: 0.2, min: 0, max: 3 }
  beta: { value: 0, min: 0, max: 10 }
domain: { x: [-1, 1], y: [-1, 1], z: [-1, 1] }
equations:
  - u_tt + 2*alpha*u_t + beta^2*u = lap(u)
initial:
  - u = exp(-24*(x^2 + y^2 + z^2))
  - u_t = 0
boundary:
  all: u_n = 0
grid: { points: 40 }
time: { end: 4, tolerance: 1e-3 }
