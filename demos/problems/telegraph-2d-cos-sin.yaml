title: Telegraph equation, a standing sine wave
description: A forced oscillation with given boundary values.
source: Singh, problem 4
parameters: { alpha: 1, beta: 1 }
define:
  U: cos(t)*sin(x)*sin(y)
  f: ((1 + beta^2)*cos(t) - 2*alpha*sin(t))*sin(x)*sin(y)
domain: { x: [0, 1], y: [0, 1] }
equations:
  - u_tt + 2*alpha*u_t + beta^2*u = lap(u) + f
exact:
  - u = U
initial: exact
boundary:
  all: exact
grid: { points: 21, basis: trigonometric }
time: { end: 1, step: 1e-3, scheme: ssp-rk43 }
