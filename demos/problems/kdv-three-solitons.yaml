title: KdV, three solitons
description: One pulse splits into solitons of heights 1/9, 4/9 and 1.
source: Başhan (2018)
parameters: { mu: 1e-4 }
domain: { x: [0, 3] }
equations:
  - u_t + u*u_x + mu*u_xxx = 0
initial:
  - u = 2/3*sech((x - 1)/sqrt(108*mu))^2
boundary: { all: [u = 0] }
diagnostics:
  I1: u
  I2: u^2
  I3: u^3 - 3*mu*u_x^2
grid: { points: 871, basis: modified-cubic }
time: { end: 4, step: 1e-4, scheme: ssp-rk43 }
