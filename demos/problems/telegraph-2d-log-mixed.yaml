title: Telegraph equation, a logarithm with two given slopes
description: Slopes are given at x = 1 and y = 0.
source: Singh, problem 3
parameters: { alpha: 1, beta: 1 }
define:
  s: 1 + x + y + t
  U: ln(s)
  f: beta^2*U + 2*alpha/s + 1/s^2
domain: { x: [0, 1], y: [0, 1] }
equations:
  - u_tt + 2*alpha*u_t + beta^2*u = lap(u) + f
exact:
  - u = U
initial: exact
boundary:
  all: exact
  xmax: [u_x = 1/(2 + y + t)]
  ymin: [u_y = 1/(1 + x + t)]
grid: { points: 21, basis: trigonometric }
time: { end: 1, step: 1e-3, scheme: ssp-rk43 }
