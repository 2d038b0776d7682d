title: KdV, one soliton
description: A soliton crosses the interval without changing its shape.
source: Başhan (2018)
parameters: { C: 0.3, mu: 4.84e-4 }
domain: { x: [0, 2] }
equations:
  - u_t + u*u_x + mu*u_xxx = 0
exact:
  - u = 3*C*sech(sqrt(C/mu)/2*(x - C*t) - 6)^2
initial: exact
boundary: { all: [u = 0] }
diagnostics:
  I1: u
  I2: u^2
  I3: u^3 - 3*mu*u_x^2
grid: { points: 201, basis: modified-cubic }
time: { end: 3, step: 5e-4, scheme: ssp-rk43 }
