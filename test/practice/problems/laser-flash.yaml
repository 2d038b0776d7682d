title: Laser flash test of a steel disc
description: A half-millisecond flash on the front face raises a disc at 873 K by less than a kelvin.
parameters:
  k: 16 # W/(m K)
  rho: 7900 # kg/m3
  cp: 500 # J/(kg K)
  L: 2e-3 # m
  T0: 873.15 # K
  E: 5000 # J/m2
  t0: 0.02 # s
  tp: 0.5e-3 # s
define:
  q: E/tp*step(t - t0)*step(t0 + tp - t)
domain: { x: [0, L] }
equations:
  - rho*cp*T_t = k*T_xx
initial: [T = T0]
boundary:
  xmin: [-k*T_x = q]
  xmax: [T_x = 0]
time: { end: 0.2 }
