title: Telegraph equation, a sine mode with two given slopes
description: Slopes are given at x = 0 and y = 1.
source: Singh, problem 2
parameters: { alpha: 1, beta: 1 }
define:
  U: exp(-t)*sin(pi*x)*sin(pi*y)
  f: (2*pi^2 + 1 - 2*alpha + beta^2)*U
domain: { x: [0, 1], y: [0, 1] }
equations:
  - u_tt + 2*alpha*u_t + beta^2*u = lap(u) + f
exact:
  - u = U
initial: exact
boundary:
  all: exact
  xmin: [u_x = pi*exp(-t)*sin(pi*y)]
  ymax: [u_y = -pi*exp(-t)*sin(pi*x)]
grid: { points: 21, basis: trigonometric }
time: { end: 1, step: 1e-3, scheme: ssp-rk43 }
