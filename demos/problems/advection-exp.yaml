title: Nonlinear advection, an exponential source
description: A flow starts from rest, with its value given where it comes in.
source: Yiğit (2019), problem 4.4.1
domain: { x: [0, 1] }
equations:
  - u_t + u*u_x = exp(x) + t^2*exp(2*x)
exact:
  - u = t*exp(x)
initial: exact
boundary: { xmin: exact }
grid: { points: 20, basis: polynomial }
time: { end: 0.5, step: 1e-3, scheme: rk4 }
