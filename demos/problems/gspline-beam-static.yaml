title: Propped cantilever by G-splines
description: A G-spline of order 5 is exact for this quartic on six nodes.
source: Saeed (2012), example 2.1
domain: { x: [0, 1] }
equations:
  - w_xxxx = -1
boundary:
  xmin: [w = 0, w_x = 0]
  xmax: [w = 0, w_xx = 0]
exact:
  - w = x^2*(5*x - 2*x^2 - 3)/48
grid: { points: 6, basis: { name: g-spline, order: 5 } }
