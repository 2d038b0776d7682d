title: Kuramoto-Sivashinsky, two waves
description: Two waves grow and begin to split.
source: Yiğit (2019), problem 4.3.3b, with our own nu
parameters: { nu: 0.1 }
domain: { x: [0, 4*pi] }
equations:
  - u_t + u*u_x + u_xx + nu*u_xxxx = 0
initial:
  - u = cos(x/2)*sin(x/2)
boundary: { all: [u = 0, u_xx = 0] }
grid: { points: 120, basis: polynomial }
time: { end: 1, scheme: radau, tolerance: 1e-8 }
