title: A solvent spill in a sand aquifer
description: A leak of ten days travels for three years with dispersion and sorption.
parameters:
  day: 86400 # s
  v: 0.3/day # m/s
  aL: 0.5 # m
  Rf: 2
  c0: 0.11 # kg/m3
  t1: 30*day # s
  t2: 40*day # s
domain: { x: [0, 300] }
equations:
  - Rf*c_t = aL*v*c_xx - v*c_x
initial: [c = 0]
boundary:
  xmin: [c = c0*(step(t - t1) - step(t - t2))]
  xmax: [c_x = 0]
time: { end: 3*365*day }
