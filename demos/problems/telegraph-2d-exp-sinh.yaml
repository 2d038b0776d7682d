title: Telegraph equation, a fading sinh profile
description: Strong damping with given boundary values.
source: Singh, problem 5
parameters: { alpha: 10, beta: 5 }
define:
  U: exp(-t)*sinh(x)*sinh(y)
  f: (beta^2 - 2*alpha - 1)*U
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
