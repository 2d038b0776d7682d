title: Brusselator spirals
description: An oscillating reaction, wound once round a point, turns there for ever.
parameters:
  A: { value: 2.8, min: 2.2, max: 5 }
  B: { value: 1, min: 0.6, max: 1.3 }
  D_u: { value: 1, min: 0.3, max: 2 }
  D_v: { value: 0.05, min: 0, max: 1 }
define:
  r: sqrt(x^2 + y^2)
  coil: tanh(r/4)*exp(-(r/53)^16)
  phase: atan2(y, x) - r/3.4
domain: { x: [-60, 60], y: [-60, 60] }
equations:
  - u_t = B + u^2*v - (A + 1)*u + D_u*lap(u)
  - v_t = A*u - u^2*v + D_v*lap(v)
initial:
  - u = B + 0.55*coil*cos(phase)
  - v = A/B - 0.92*coil*sin(phase + 0.7)
boundary:
  all: [u_n = 0, v_n = 0]
grid: { points: 128 }
time: { end: 40, tolerance: 1e-3 }
