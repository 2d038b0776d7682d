title: Sod's shock tube
description: A burst diaphragm sends a shock and a contact to the right, and a rarefaction to the left.
source: Sod (1978)
parameters: { gamma: 1.4 }
domain: { x: [0, 1] }
define:
  u: m/rho
  p: (gamma - 1)*(E - m*u/2)
equations:
  - rho_t + dx(m) = 0
  - m_t + dx(m*u + p) = 0
  - E_t + dx((E + p)*u) = 0
initial:
  - rho = 0.125 + 0.875*step(0.5 - x)
  - m = 0
  - E = (0.1 + 0.9*step(0.5 - x))/(gamma - 1)
outputs: { velocity: u, pressure: p }
diagnostics: { mass: rho, energy: E }
grid: { points: 200, basis: weno }
time: { end: 0.2 }
