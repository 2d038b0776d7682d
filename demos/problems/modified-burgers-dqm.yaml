title: Modified Burgers
description: A pulse decays; the paper's exact solution belongs to the ordinary Burgers equation, and serves only as the start.
source: Karakoç, Başhan and Geyikli (2014)
parameters: { nu: 0.01 }
domain: { x: [0, 1] }
equations:
  - u_t + u^2*u_x = nu*u_xx
initial:
  - u = x/(1 + 2*exp(x^2/(4*nu)))
boundary: { all: [u = 0] }
grid: { points: 51, basis: quartic }
time: { start: 1, end: 10, step: 0.01, scheme: rk4 }
