title: Brusselator, Turing pattern
description: Noise grows into spots and stripes. Move A to change which.
parameters:
  A: { value: 9, min: 1, max: 15 }
  B: { value: 3, min: 0.5, max: 5 }
  D_u: 1
  D_v: 8
domain: { x: [0, 128], y: [0, 128] }
equations:
  - u_t = B + u^2*v - (A + 1)*u + D_u*lap(u)
  - v_t = A*u - u^2*v + D_v*lap(v)
initial:
  - u = B + 0.1*(random() - 0.5)
  - v = A/B
boundary:
  all: [u_n = 0, v_n = 0]
seed: 1
grid: { points: 256 }
time: { end: 10 }
