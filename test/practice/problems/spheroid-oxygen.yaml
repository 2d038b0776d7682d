title: Oxygen in a spheroid of cells
description: Saturating uptake exhausts the oxygen and leaves an anoxic core.
parameters:
  D: 2e-9 # m2/s
  Vmax: 0.03 # mol/(m3 s)
  Km: 1e-3 # mol/m3
  cs: 0.2 # mol/m3
  R: 400e-6 # m
domain: { r: [0, R] }
equations:
  - D/r^2*dr(r^2*c_r) = Vmax*c/(Km + c)
boundary:
  rmin: [c_r = 0]
  rmax: [c = cs]
