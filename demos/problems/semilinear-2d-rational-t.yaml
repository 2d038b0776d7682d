title: Semi-linear diffusion, fading diffusivity
description: The diffusivity falls as 1/(1 + t^2).
source: Kumar, Rohila and Chadha, example 4
define:
  U: exp(-t)*cos(2*pi*x)*cos(2*pi*y)
  p: 1/(1 + t^2)
  psi: (8*pi^2*p - 1)*U - 1/(1 + U^2)
domain: { x: [-1, 1], y: [-1, 1] }
equations:
  - u_t = p*lap(u) + 1/(1 + u^2) + psi
exact:
  - u = U
initial: exact
boundary: { all: exact }
grid: { points: 81, basis: modified-cubic }
time: { end: 1, step: 2e-4, scheme: ssp-rk43 }
