title: Plate with two free edges by harmonic weights
description: Harmonic weights converge slowly at a free edge, and the error estimate says so.
source: Shu and Xue (1997), table 3
parameters:
  ratio: { value: 1, min: 0.4, max: 2.5 }
  nu: 0.3
domain: { x: [0, 1], y: [0, 1/ratio] }
equations:
  - w_xxxx + 2*w_xxyy + w_yyyy = lambda*w
boundary:
  xmin: [w = 0, w_n = 0]
  xmax: [w = 0, w_nn = 0]
  ymin: [w_yy + nu*w_xx = 0, w_yyy + (2 - nu)*w_xxy = 0]
  ymax: [w_yy + nu*w_xx = 0, w_yyy + (2 - nu)*w_xxy = 0]
eigenvalue: { name: lambda, count: 5 }
grid: { points: 15, basis: harmonic }
