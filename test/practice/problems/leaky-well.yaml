title: Steady drawdown in a leaky aquifer
description: A well of 0.15 m radius is fed through an aquitard from a fixed water table.
parameters:
  T: 5e-3 # m2/s
  c: 500*86400 # s
  Q: 0.04 # m3/s
  rw: 0.15 # m
  R: 5000 # m
  h0: 42 # m
domain: { r: [rw, R] }
equations:
  - T/r*dr(r*h_r) + (h0 - h)/c = 0
boundary:
  rmin: [2*pi*r*T*h_r = Q]
  rmax: [h = h0]
