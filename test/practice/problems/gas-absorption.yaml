title: Carbon dioxide absorbed in caustic soda
description: A fast second-order reaction consumes the gas within a few micrometres of the surface.
parameters:
  DA: 1.8e-9 # m2/s
  DB: 3e-9 # m2/s
  k2: 8 # m3/(mol s)
  Ai: 30 # mol/m3
  B0: 1000 # mol/m3
  L: 500e-6 # m
domain: { x: [0, L] }
equations:
  - A_t = DA*A_xx - k2*A*B
  - B_t = DB*B_xx - 2*k2*A*B
initial: [A = 0, B = B0]
boundary:
  xmin: [A = Ai, B_x = 0]
  xmax: [A_x = 0, B_x = 0]
time: { end: 0.1 }
