title: Spreading resistance under an LED
description: Three watts enter a ceramic disc 30 mm across through a spot 1 mm across.
parameters:
  k: 170 # W/(m K)
  P: 3 # W
  a: 0.5e-3 # m
  R: 15e-3 # m
  H: 2e-3 # m
  h: 1e4 # W/(m2 K)
  Ta: 298.15 # K
domain: { r: [0, R], z: [0, H] }
equations:
  - T_rr + T_r/r + T_zz = 0
boundary:
  rmin: [T_r = 0]
  rmax: [T_r = 0]
  zmin: [k*T_z = h*(T - Ta)]
  zmax: [k*T_z = P/(pi*a^2)*step(a - r)]
