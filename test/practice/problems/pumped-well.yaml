title: Pumping test in a confined aquifer
description: A day's drawdown round a well of 0.1 m radius, with the head fixed 5 km away.
parameters:
  T: 2e-3 # m2/s
  S: 2e-4
  Q: 0.015 # m3/s
  rw: 0.1 # m
  R: 5000 # m
  h0: 85 # m
domain: { r: [rw, R] }
equations:
  - S*h_t = T*(h_rr + h_r/r)
initial: [h = h0]
boundary:
  rmin: [2*pi*rw*T*h_r = Q]
  rmax: [h = h0]
time: { end: 86400 }
