title: Gray-Scott coral
description: Two chemicals, fed and drained, grow a branching front from a few seeds.
parameters:
  F: { value: 0.055, min: 0.01, max: 0.08 }
  k: { value: 0.062, min: 0.045, max: 0.07 }
  D_u: { value: 0.16, min: 0.1, max: 0.3 }
  D_v: { value: 0.08, min: 0.05, max: 0.15 }
define:
  ring: exp(-((sqrt(x^2 + y^2) - 22 - 9*cos(5*atan2(x, y)))/4)^2)
domain: { x: [-80, 80], y: [-80, 80] }
periodic: [x, y]
equations:
  - u_t = D_u*lap(u) - u*v^2 + F*(1 - u)
  - v_t = D_v*lap(v) + u*v^2 - (F + k)*v
initial:
  - u = 1 - 0.6*ring
  - v = 0.35*ring
grid: { points: 128 }
time: { end: 6000, tolerance: 1e-3 }
