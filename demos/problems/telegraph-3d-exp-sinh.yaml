title: Telegraph equation in a cube, fading
description: The source, which the paper leaves out, is -3u.
source: Haghighi, Rahimian, Asghary and Roohi (2022), example 4.3
parameters: { alpha: 1, beta: 1 }
define:
  S: sinh(x)*sinh(y)*sinh(z)
  U: exp(-t)*S
  f: (beta^2 - 2*alpha - 2)*U
domain: { x: [0, 1], y: [0, 1], z: [0, 1] }
equations:
  - u_tt + 2*alpha*u_t + beta^2*u = lap(u) + f
exact:
  - u = U
initial: exact
boundary:
  all: exact
grid: { points: 21, basis: exponential }
time: { end: 2, step: 1e-3, scheme: ssp-rk43 }
