title: KdV, a train of solitons
description: A plateau breaks into ten solitons.
source: Başhan (2018); Başhan, Karakoç and Geyikli (2015)
parameters: { eps: 0.2, mu: 0.1 }
domain: { x: [-50, 150] }
equations:
  - u_t + eps*u*u_x + mu*u_xxx = 0
initial:
  - u = (1 - tanh((abs(x) - 25)/5))/2
boundary: { all: [u = 0] }
diagnostics:
  I1: u
  I2: u^2
  I3: u^3 - 3*mu/eps*u_x^2
grid: { points: 1001, basis: modified-cubic }
time: { end: 800, step: 0.02, scheme: ssp-rk43 }
