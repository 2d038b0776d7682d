title: Heat equation, one sine mode
description: A single mode that fades as exp(-t).
source: Kumar, Rohila and Chadha, example 1
domain: { x: [-1, 1], y: [-1, 1] }
equations:
  - u_t = lap(u)/(2*pi^2)
exact:
  - u = exp(-t)*sin(pi*x)*sin(pi*y)
initial: exact
boundary: { all: exact }
grid: { points: 21, basis: modified-cubic }
time: { end: 1, step: 1e-3, scheme: ssp-rk43 }
