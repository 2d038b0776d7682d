title: Kuramoto-Sivashinsky, a sine
description: One wave grows and steepens between hinged ends.
source: Yiğit (2019), problem 4.3.2
parameters: { nu: 0.4/pi^2 }
domain: { x: [-1, 1] }
equations:
  - u_t + u*u_x + u_xx + nu*u_xxxx = 0
initial:
  - u = -sin(pi*x)
boundary: { all: [u = 0, u_xx = 0] }
grid: { points: 80, basis: polynomial }
time: { end: 1, scheme: radau, tolerance: 1e-8 }
