title: Electron levels in a GaAs quantum well
description: The two lowest energies, in joules, of a 10 nm well whose barriers have a heavier mass.
parameters:
  hbar: 1.054571817e-34 # J s
  m0: 9.1093837e-31 # kg
  eV: 1.602176634e-19 # J
  mw: 0.067*m0 # kg
  mb: 0.092*m0 # kg
  V0: 0.25*eV # J
  w: 10e-9 # m
define:
  barrier: step(abs(x) - w/2)
  m: mw + (mb - mw)*barrier
domain: { x: [-50e-9, 50e-9] }
equations:
  - -hbar^2/2*dx(psi_x/m) + V0*barrier*psi = E*psi
boundary: { all: [psi = 0] }
eigenvalue: { name: E, count: 2, near: lowest }
