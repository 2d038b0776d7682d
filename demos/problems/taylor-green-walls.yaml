title: Taylor-Green vortex between slip walls
description: One vortex of the array, in vorticity and stream function.
source: Taylor and Green (1937)
parameters:
  nu: { value: 0.05, min: 0.01, max: 0.5 }
domain: { x: [0, pi], y: [0, pi] }
equations:
  - omega_t + psi_y*omega_x - psi_x*omega_y = nu*lap(omega)
  - lap(psi) = -omega
exact:
  - psi = exp(-2*nu*t)*sin(x)*sin(y)
  - omega = 2*psi
initial: exact
boundary:
  all: [psi = 0, omega = 0]
grid: { points: 33 }
time: { end: 2 }
