title: Second-order initial-value problem
description: Both conditions stand at the start, and replace the first and the last equation.
source: Yiğit (2019), example 3.3
domain: { x: [0, 1] }
equations:
  - 2*y_xx - 3*y_x + y = 0
boundary:
  xmin: [y = 2, y_x = 1/2]
exact:
  - y = 3*exp(x/2) - exp(x)
grid: { points: 13, replace: [1, -1] }
