title: Skin effect in a brass bar
description: A coil switched on at 50 kHz drives a field 0.6 mm into a bar of 20 mm radius.
parameters:
  sigma: 1.5e7 # S/m
  mu0: 4e-7*pi # H/m
  f: 50e3 # Hz
  H0: 1e5 # A/m
  R: 0.02 # m
domain: { r: [0, R] }
equations:
  - mu0*sigma*H_t = H_rr + H_r/r
initial: [H = 0]
boundary:
  rmin: [H_r = 0]
  rmax: [H = H0*sin(2*pi*f*t)]
time: { end: 5.25/f }
