title: Telegraph equation with mixed boundary conditions
description: The slope is given on one side, and the value on the others.
source: Singh, problem 1
parameters: { alpha: 1, beta: 1 }
domain: { x: [0, 1], y: [0, 1] }
equations:
  - u_tt + 2*alpha*u_t + beta^2*u = lap(u) - 2*exp(x + y - t)
exact:
  - u = exp(x + y - t)
initial:
  - u = exp(x + y)
  - u_t = -exp(x + y)
boundary:
  all: exact
  ymin:
    - u_y = exp(x - t)
grid: { points: 21, basis: trigonometric }
time: { end: 1, step: 1e-3, scheme: ssp-rk43 }
