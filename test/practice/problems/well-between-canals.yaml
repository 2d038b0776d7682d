title: A well between two canals
description: A point sink draws on recharge and on two canals at different levels.
parameters:
  T: 3e-3 # m2/s
  N: 0.25/(365*86400) # m/s
  Q: 0.02 # m3/s
  L: 800 # m
  b: 1500 # m
  xw: 230 # m
  h1: 31.5 # m
  h2: 30.2 # m
domain: { x: [0, L], y: [-b, b] }
equations:
  - T*(h_xx + h_yy) + N = Q*delta(x - xw)*delta(y)
boundary:
  xmin: [h = h1]
  xmax: [h = h2]
  ymin: [h_y = 0]
  ymax: [h_y = 0]
