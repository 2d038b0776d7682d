title: Nonlinear fourth-order problem
description: Newton's method finds the sine from a guess of zero.
source: Yiğit (2019), example 3.5
domain: { x: [0, 1] }
equations:
  - y_xxxx + y_xx^2 = sin(x) + sin(x)^2
boundary:
  xmin: [y = 0, y_x = 1]
  xmax: [y = sin(1), y_x = cos(1)]
exact:
  - y = sin(x)
grid: { points: 13 }
