title: Turing labyrinth in 3-D
description: In a periodic box the Brusselator reshapes a gyroid into tubes and sheets.
parameters:
  A: { value: 7, min: 4.5, max: 10 }
  B: { value: 3.5, min: 2, max: 5 }
  D_u: { value: 1, min: 0.7, max: 2 }
  D_v: { value: 8, min: 4, max: 16 }
define:
  k: pi/5
  gyroid: sin(k*x)*cos(k*y) + sin(k*y)*cos(k*z) + sin(k*z)*cos(k*x)
domain: { x: [0, 20], y: [0, 20], z: [0, 20] }
periodic: [x, y, z]
equations:
  - u_t = B + u^2*v - (A + 1)*u + D_u*lap(u)
  - v_t = A*u - u^2*v + D_v*lap(v)
initial:
  - u = B + gyroid + 0.2*(random() - 0.5)
  - v = A/B - 0.3*gyroid
seed: 3
grid: { points: 32 }
time: { end: 15, tolerance: 1e-3 }
