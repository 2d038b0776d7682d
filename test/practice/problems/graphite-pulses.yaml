title: Pulse charging of a graphite particle
description: Lithium enters a sphere for ten seconds in every ten minutes.
parameters:
  D: 5e-15 # m2/s
  R: 8e-6 # m
  j: 5e-5 # mol/(m2 s)
  c0: 15000 # mol/m3
  period: 600 # s
  width: 10 # s
define:
  pulse: (1 + sign(cos(2*pi*(t - 300)/period) - cos(pi*width/period)))/2
domain: { r: [0, R] }
equations:
  - c_t = 1/r^2*dr(r^2*D*c_r)
initial: [c = c0]
boundary:
  rmin: [c_r = 0]
  rmax: [D*c_r = j*pulse]
time: { end: 2110 }
