title: Semi-linear diffusion
description: A nonlinear source with constant diffusivity.
source: Kumar, Rohila and Chadha, example 2
define:
  U: exp(-t)*cos(pi*x)*cos(pi*y)
  p: 1
  psi: (2*pi^2*p - 1)*U - 1/(1 + U^2)
domain: { x: [-1, 1], y: [-1, 1] }
equations:
  - u_t = p*lap(u) + 1/(1 + u^2) + psi
exact:
  - u = U
initial: exact
boundary: { all: exact }
grid: { points: 21, basis: modified-cubic }
time: { end: 1, step: 1e-3, scheme: ssp-rk43 }
