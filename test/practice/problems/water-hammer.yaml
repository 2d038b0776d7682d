title: Water hammer in a main
description: A valve shuts in a tenth of a second at the end of 1200 m of pipe with friction.
parameters:
  rho: 1000 # kg/m3
  a: 1200 # m/s
  L: 1200 # m
  D: 0.4 # m
  f: 0.018
  V0: 1.5 # m/s
  p0: 2.5e6 # Pa
  t0: 0.5 # s
  tc: 0.1 # s
domain: { x: [0, L] }
equations:
  - p_t + rho*a^2*V_x = 0
  - V_t + p_x/rho + f*V*abs(V)/(2*D) = 0
initial:
  - p = p0 - f*x/D*rho*V0^2/2
  - V = V0
boundary:
  xmin: [p = p0]
  xmax: ['V = V0*min(1, max(0, 1 - (t - t0)/tc))']
time: { end: 3.05 }
