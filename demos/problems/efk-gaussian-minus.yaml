title: Extended Fisher-Kolmogorov, falling to -1
description: Fronts run in from both ends and lower the field to the stable state -1.
source: Başhan, Uçar, Yağmurlu and Esen (2018)
parameters: { gamma: 1e-4 }
domain: { x: [-4, 4] }
equations:
  - u_t = -gamma*u_xxxx + u_xx + u - u^3
initial:
  - u = -1e-3*exp(-x^2)
boundary: { all: [u = -1] }
grid: { points: 81, basis: modified-cubic }
time: { end: 4.5, step: 1e-4, scheme: ssp-rk43 }
