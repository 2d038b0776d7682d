title: Brusselator with an exact solution
description: The boundary values come from the solution.
source: Jiwari and Yuan (2014), example 4
parameters:
  A: 1
  B: 0
  alpha: 0.25
domain: { x: [0, 1], y: [0, 1] }
equations:
  - u_t = B + u^2*v - (A + 1)*u + alpha*lap(u)
  - v_t = A*u - u^2*v + alpha*lap(v)
exact:
  - u = exp(-x - y - t/2)
  - v = exp(x + y + t/2)
initial: exact
boundary: { all: exact }
grid: { points: 21, basis: modified-cubic }
time: { end: 1, step: 1e-3, scheme: pike-roe }
