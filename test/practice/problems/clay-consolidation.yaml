title: Consolidation of clay under an embankment
description: Fill placed in ten days raises the pore pressure, which drains through the top only.
parameters:
  day: 86400 # s
  year: 365*day # s
  cv: 1.2/year # m2/s
  H: 12 # m
  load: 90e3 # Pa
  tc: 10*day # s
domain: { z: [0, H] }
equations:
  - u_t = cv*u_zz + load/tc*(1 - step(t - tc))
initial: [u = 0]
boundary:
  zmin: [u = 0]
  zmax: [u_z = 0]
time: { end: 0.5*year }
