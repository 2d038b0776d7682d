title: KdV, a Gaussian hump
description: The hump breaks into more solitons the smaller mu is.
source: Başhan (2018)
parameters: { mu: 0.01 }
domain: { x: [-15, 15] }
equations:
  - u_t + u*u_x + mu*u_xxx = 0
initial:
  - u = exp(-x^2)
boundary: { all: [u = 0] }
diagnostics:
  I1: u
  I2: u^2
  I3: u^3 - 3*mu*u_x^2
grid: { points: 661, basis: modified-cubic }
time: { end: 10, step: 1e-3, scheme: ssp-rk43 }
