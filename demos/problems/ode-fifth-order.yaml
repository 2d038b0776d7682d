title: Fifth-order boundary-value problem
description: Three conditions stand at one end and two at the other.
source: Yiğit (2019), example 3.6
domain: { x: [0, 1] }
equations:
  - y_xxxxx - y = -(15 + 10*x)*exp(x)
boundary:
  xmin: [y = 0, y_x = 1, y_xx = 0]
  xmax: [y = 0, y_x = -exp(1)]
exact:
  - y = x*(1 - x)*exp(x)
grid: { points: 13 }
