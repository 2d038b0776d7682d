title: KdV, two solitons
description: A tall soliton passes through a short one.
source: Başhan (2018)
parameters: { C1: 0.3, C2: 0.1, mu: 4.84e-4 }
domain: { x: [0, 2] }
equations:
  - u_t + u*u_x + mu*u_xxx = 0
initial:
  - u = 3*C1*sech(sqrt(C1/mu)/2*x - 6)^2 + 3*C2*sech(sqrt(C2/mu)/2*x - 6)^2
boundary: { all: [u = 0] }
diagnostics:
  I1: u
  I2: u^2
  I3: u^3 - 3*mu*u_x^2
grid: { points: 201, basis: modified-cubic }
time: { end: 3, step: 5e-4, scheme: ssp-rk43 }
