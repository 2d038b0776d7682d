title: Inviscid Burgers, a sine
description: A wave steepens towards the shock that forms at t = 0.159.
source: Yiğit (2019), problem 4.4.3
domain: { x: [0, 1] }
equations:
  - u_t + u*u_x = 0
initial:
  - u = sin(2*pi*x)
boundary: { all: [u = 0] }
grid: { points: 80, basis: polynomial }
time: { end: 0.1, step: 1e-3, scheme: rk4 }
