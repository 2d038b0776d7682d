title: Kuramoto-Sivashinsky, a Gaussian
description: A hump spreads into a growing packet of cells.
source: Yiğit (2019), problem 4.3.3a
parameters: { nu: 1 }
domain: { x: [-30, 30] }
equations:
  - u_t + u*u_x + u_xx + nu*u_xxxx = 0
initial:
  - u = exp(-x^2)
boundary: { all: [u = 0, u_xx = 0] }
grid: { points: 100, basis: polynomial }
time: { end: 5, scheme: radau, tolerance: 1e-8 }
