title: Burgers, a decaying shock
description: A ramp ends in a shock that spreads; the paper's basis, ghost-quintic, is far less accurate here.
source: Başhan, Karakoç and Geyikli (2015)
parameters: { nu: 0.005 }
domain: { x: [0, 1.2] }
equations:
  - u_t + u*u_x = nu*u_xx
exact:
  - u = x/t/(1 + sqrt(t)*exp(x^2/(4*nu*t) - 1/(16*nu)))
initial: exact
boundary: { all: [u = 0] }
grid: { points: 101, basis: quintic }
time: { start: 1, end: 2.4, step: 1e-3, scheme: rk4 }
