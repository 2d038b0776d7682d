title: Nonlinear advection, a linear source
description: A uniform flow tilts, with its value given where it comes in.
source: Yiğit (2019), problem 4.4.2
domain: { x: [0, 1] }
equations:
  - u_t + u*u_x = x
exact:
  - u = 2*sech(t) + x*tanh(t)
initial: exact
boundary: { xmin: exact }
grid: { points: 20, basis: polynomial }
time: { end: 0.5, step: 1e-3, scheme: rk4 }
