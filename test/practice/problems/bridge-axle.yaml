title: An axle crossing a railway bridge
description: A narrow load runs at 50 m/s on to a simply supported span of 25 m.
parameters:
  EI: 2.5e10 # N m2
  m: 8000 # kg/m
  L: 25 # m
  P: 170e3 # N
  v: 50 # m/s
  x0: -2 # m
  s: 0.25 # m
define:
  q: P/(s*sqrt(2*pi))*exp(-0.5*((x - x0 - v*t)/s)^2)
domain: { x: [0, L] }
equations:
  - m*w_tt + EI*w_xxxx = q
initial: [w = 0, w_t = 0]
boundary: { all: [w = 0, w_xx = 0] }
time: { end: 0.35 }
