title: Fourth-order boundary-value problem
description: The value and the curvature are given at both ends.
source: Yiğit (2019), example 3.4
domain: { x: [0, 1] }
equations:
  - y_xxxx - y = -8*x*cos(x) - 12*sin(x)
boundary:
  xmin: [y = 0, y_xx = 0]
  xmax: [y = 0, y_xx = 2*sin(1) + 4*cos(1)]
exact:
  - y = (x^2 - 1)*sin(x)
grid: { points: 13 }
