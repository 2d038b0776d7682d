title: A laser scanned over steel sheet
description: A spot of 0.5 mm radius moves 40 mm along a thin sheet that is cooled on both sides.
parameters:
  k: 16 # W/(m K)
  C: 3.95e6 # J/(m3 K)
  d: 0.5e-3 # m
  h: 20 # W/(m2 K)
  P: 40 # W
  w: 0.5e-3 # m
  v: 0.02 # m/s
  x0: 0.01 # m
  L: 0.06 # m
  b: 0.015 # m
  T0: 293.15 # K
define:
  I: 2*P/(pi*w^2)*exp(-2*((x - x0 - v*t)^2 + y^2)/w^2)
domain: { x: [0, L], y: [-b, b] }
equations:
  - C*d*T_t = k*d*lap(T) + I - 2*h*(T - T0)
initial: [T = T0]
boundary: { all: [T_n = 0] }
time: { end: 2 }
