title: Brusselator from cubic profiles
description: The initial data meet the zero-flux condition.
source: Jiwari and Yuan (2014), example 2
parameters:
  A: { value: 0.5, min: 0, max: 5 }
  B: { value: 1, min: 0, max: 5 }
  alpha: 0.002
domain: { x: [0, 1], y: [0, 1] }
equations:
  - u_t = B + u^2*v - (A + 1)*u + alpha*lap(u)
  - v_t = A*u - u^2*v + alpha*lap(v)
initial:
  - u = x^2/2 - x^3/3
  - v = y^2/2 - y^3/3
boundary:
  all: [u_n = 0, v_n = 0]
grid: { points: 31, basis: modified-cubic }
time: { end: 1, step: 1e-3, scheme: pike-roe }
