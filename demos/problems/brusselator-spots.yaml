title: Brusselator spots
description: One bump sets off rings, and the rings break into a lattice of Turing spots.
parameters:
  A: { value: 6, min: 4.3, max: 12 }
  B: { value: 3, min: 2, max: 5 }
  D_u: { value: 1, min: 0.7, max: 2 }
  D_v: { value: 8, min: 4, max: 16 }
domain: { x: [-24, 24], y: [-24, 24] }
periodic: [x, y]
equations:
  - u_t = B + u^2*v - (A + 1)*u + D_u*lap(u)
  - v_t = A*u - u^2*v + D_v*lap(v)
initial:
  - u = B + exp(-(x^2 + y^2)/4) + 0.1*(random() - 0.5)
  - v = A/B
seed: 1
grid: { points: 96 }
time: { end: 20, tolerance: 1e-3 }
