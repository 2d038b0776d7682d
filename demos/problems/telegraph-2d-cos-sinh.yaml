title: Telegraph equation, an oscillating sinh profile
description: Strong damping under periodic forcing.
source: Singh, problem 6
parameters: { alpha: 10, beta: 5 }
define:
  S: sinh(x)*sinh(y)
  U: cos(t)*S
  f: ((beta^2 - 3)*cos(t) - 2*alpha*sin(t))*S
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
