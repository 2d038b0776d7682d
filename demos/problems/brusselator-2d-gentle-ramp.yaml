title: Brusselator from gentle ramps
description: With A = 3.4 and B = 1 it oscillates.
source: Jiwari and Yuan (2014), example 3
parameters:
  A: { value: 1, min: 0, max: 5 }
  B: { value: 2, min: 0, max: 5 }
  alpha: 0.002
domain: { x: [0, 1], y: [0, 1] }
equations:
  - u_t = B + u^2*v - (A + 1)*u + alpha*lap(u)
  - v_t = A*u - u^2*v + alpha*lap(v)
initial:
  - u = 2 + 0.25*y
  - v = 1 + 0.8*x
boundary:
  all: [u_n = 0, v_n = 0]
grid: { points: 31, basis: modified-cubic }
time: { end: 1, step: 1e-3, scheme: pike-roe }
