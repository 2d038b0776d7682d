title: Band bending under a MOS gate
description: An inversion layer of nanometres lies on a depletion layer of 0.1 micrometre in p-type silicon.
parameters:
  q: 1.602e-19 # C
  eps: 11.7*8.854e-12 # F/m
  Vt: 0.02585 # V
  NA: 1e23 # 1/m3
  ni: 1e16 # 1/m3
  psis: 0.95 # V
define:
  p: NA*exp(-psi/Vt)
  n: ni^2/NA*exp(psi/Vt)
domain: { x: [0, 2e-6] }
equations:
  - eps*psi_xx = -q*(p - n - NA + ni^2/NA)
boundary:
  xmin: [psi = psis]
  xmax: [psi = 0]
