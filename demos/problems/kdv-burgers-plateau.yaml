title: KdV-Burgers, a plateau
description: Viscosity turns a train of solitons into a bore.
source: Başhan, Karakoç and Geyikli (2015)
parameters:
  nu: { value: 0.01, min: 0, max: 0.2 }
  eps: 0.2
  mu: 0.1
domain: { x: [-50, 150] }
equations:
  - u_t + eps*u*u_x + mu*u_xxx = nu*u_xx
initial:
  - u = (1 - tanh((abs(x) - 25)/5))/2
boundary: { all: [u = 0] }
diagnostics:
  I1: u
  I2: u^2
  I3: u^3 - 3*mu/eps*u_x^2
grid: { points: 501, basis: ghost-quintic }
time: { end: 800, step: 0.05, scheme: rk4, boundary: step }
