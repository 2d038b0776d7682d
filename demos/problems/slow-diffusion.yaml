title: Slow diffusion
description: The diffusivity is the square of the field.
source: Yiğit (2019), problem 4.1.3, with our own a and c
parameters: { a: 1, c: 2 }
domain: { x: [0, 1] }
equations:
  - u_t = 2*u*u_x^2 + u^2*u_xx
exact:
  - u = (x + a)/(2*sqrt(c^2 - t))
initial: exact
boundary: { all: exact }
grid: { points: 30, basis: polynomial }
time: { end: 0.1, scheme: radau, tolerance: 1e-10 }
