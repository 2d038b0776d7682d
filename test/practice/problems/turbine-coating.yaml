title: Thermal barrier coating at light-up
description: Hot gas meets 150 micrometres of zirconia on a cooled wall of nickel alloy.
parameters:
  d: 150e-6 # m
  L: 3.15e-3 # m
  kc: 1.1 # W/(m K)
  km: 22 # W/(m K)
  Cc: 2.9e6 # J/(m3 K)
  Cm: 3.9e6 # J/(m3 K)
  hg: 3000 # W/(m2 K)
  ha: 1200 # W/(m2 K)
  Tg: 1650 # K
  Ta: 700 # K
define:
  k: kc + (km - kc)*step(x - d)
  C: Cc + (Cm - Cc)*step(x - d)
domain: { x: [0, L] }
equations:
  - C*T_t = dx(k*T_x)
initial: [T = Ta]
boundary:
  xmin: [-k*T_x = hg*(Tg - T)]
  xmax: [-k*T_x = ha*(T - Ta)]
time: { end: 2 }
