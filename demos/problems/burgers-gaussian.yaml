title: Inviscid Burgers, a Gaussian
description: A hump leans forward towards the shock that forms at t = 0.824.
source: Yiğit (2019), problem 4.4.3
define:
  u0: exp(-2*(x - 1)^2)
domain: { x: [-1, 3] }
equations:
  - u_t + u*u_x = 0
initial:
  - u = u0
boundary: { xmin: [u = exp(-2*(x - u0*t - 1)^2)] }
grid: { points: 100, basis: polynomial }
time: { end: 0.5, step: 1e-3, scheme: rk4 }
