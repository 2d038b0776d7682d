title: First-order initial-value problem
description: One polynomial is collocated over the whole interval.
source: Yiğit (2019), example 3.1
domain: { x: [0, 1] }
equations:
  - y_x + y = 4*x*exp(2*x)
boundary:
  xmin: [y = 1]
exact:
  - y = (4*(3*x - 1)*exp(2*x) + 13*exp(-x))/9
grid: { points: 13 }
