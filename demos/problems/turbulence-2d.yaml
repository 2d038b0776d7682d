title: Two-dimensional turbulence
description: Small vortices merge into large ones. The enstrophy drains away far faster than the energy.
source: McWilliams (1984)
parameters:
  nu: { value: 1.5e-3, min: 1e-3, max: 1e-2 }
domain: { x: [0, 2*pi], y: [0, 2*pi] }
periodic: [x, y]
equations:
  - omega_t + psi_y*omega_x - psi_x*omega_y = nu*lap(omega)
  - lap(psi) = -omega
initial:
  - >-
    omega = cos(5*x + y + 1) + cos(4*x + 4*y + 4) + cos(2*x + 5*y + 2.5) + cos(6*y - x)
    + cos(3*y - 3*x + 5) + cos(2*y - 6*x + 3) + cos(4*x + 2) + cos(7*x + 3*y + 0.5)
diagnostics:
  energy: (psi_x^2 + psi_y^2)/2
  enstrophy: omega^2/2
grid: { points: 192, basis: fourier }
time: { end: 20, tolerance: 1e-3 }
