title: Second-order boundary-value problem
description: The value is given at both ends.
source: Yiğit (2019), example 3.2
domain: { x: [0, 1] }
equations:
  - y_xx - y = x
boundary:
  xmin: [y = 0]
  xmax: [y = 0]
exact:
  - y = sinh(x)/sinh(1) - x
grid: { points: 13 }
