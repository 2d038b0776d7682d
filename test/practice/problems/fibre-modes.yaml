title: Modes of a step-index fibre
description: The propagation constants of LP01 and LP02 in a core 25 micrometres across, at 1550 nm.
parameters:
  n1: 1.4504
  n2: 1.4447
  a: 12.5e-6 # m
  k0: 2*pi/1.55e-6 # 1/m
define:
  n: n1 - (n1 - n2)*step(r - a)
domain: { r: [0, 62.5e-6] }
equations:
  - E_rr + E_r/r + (k0^2*n^2 - beta^2)*E = 0
boundary:
  rmin: [E_r = 0]
  rmax: [E = 0]
eigenvalue: { name: beta, count: 2, near: highest }
