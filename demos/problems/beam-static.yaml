title: Propped cantilever under a uniform load
description: The deflection is a quartic, so any polynomial grid is exact.
source: Saeed (2012), example 1.1
domain: { x: [0, 1] }
equations:
  - w_xxxx = -1
boundary:
  xmin: [w = 0, w_x = 0]
  xmax: [w = 0, w_xx = 0]
exact:
  - w = x^2*(5*x - 2*x^2 - 3)/48
grid: { points: 21 }
