title: Electrolyte of a lithium-ion cell in a pulse test
description: Ten seconds of discharge move salt across the anode, the separator and the cathode.
parameters:
  La: 80e-6 # m
  Ls: 20e-6 # m
  Lc: 70e-6 # m
  ea: 0.3
  es: 0.4
  ec: 0.25
  D: 2.7e-10 # m2/s
  tplus: 0.38
  F: 96485 # C/mol
  I0: 150 # A/m2
  c0: 1000 # mol/m3
define:
  anode: 1 - step(x - La)
  cathode: step(x - La - Ls)
  eps: ea*anode + es*(1 - anode - cathode) + ec*cathode
  I: I0*step(5 - abs(t - 65))
domain: { x: [0, La + Ls + Lc] }
equations:
  - eps*c_t = dx(D*eps^1.5*c_x) + (1 - tplus)*I/F*(anode/La - cathode/Lc)
initial: [c = c0]
boundary: { all: [c_x = 0] }
time: { end: 72 }
