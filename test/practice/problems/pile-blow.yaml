title: A hammer blow on a concrete pile
description: A half-sine of stress runs down the pile and is partly reflected by the soil at the toe.
parameters:
  E: 38.4e9 # Pa
  rho: 2400 # kg/m3
  L: 20 # m
  s0: 20e6 # Pa
  tp: 1e-3 # s
  soil: 3.2e6 # Pa s/m
domain: { x: [0, L] }
equations:
  - rho*u_tt = E*u_xx
initial: [u = 0, u_t = 0]
boundary:
  xmin: [E*u_x = -s0*sin(pi*t/tp)*step(tp - t)]
  xmax: [E*u_x = -soil*u_t]
time: { end: 8e-3 }
