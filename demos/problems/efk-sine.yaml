title: Extended Fisher-Kolmogorov, sine
description: Four waves decay between ends held at zero.
source: Başhan, Uçar, Yağmurlu and Esen (2018)
parameters: { gamma: 1e-4 }
domain: { x: [-4, 4] }
equations:
  - u_t = -gamma*u_xxxx + u_xx + u - u^3
initial:
  - u = -sin(pi*x)
boundary: { all: [u = 0] }
grid: { points: 81, basis: modified-cubic }
time: { end: 0.2, step: 1e-4, scheme: ssp-rk43 }
