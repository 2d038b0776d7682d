title: Semi-linear diffusion, diffusivity sin t
description: The diffusivity turns negative at t = pi, and the problem is ill-posed from there.
source: Kumar, Rohila and Chadha, example 3
define:
  U: exp(-t)*sin(2*pi*x)*sin(2*pi*y)
  p: sin(t)
  psi: (8*pi^2*p - 1)*U - 1/(1 + U^2)
domain: { x: [-1, 1], y: [-1, 1] }
equations:
  - u_t = p*lap(u) + 1/(1 + u^2) + psi
exact:
  - u = U
initial: exact
boundary: { all: exact }
grid: { points: 61, basis: modified-cubic }
time: { end: 1, step: 2.5e-4, scheme: ssp-rk43 }
