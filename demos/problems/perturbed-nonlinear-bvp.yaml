title: Nonlinear problem with a boundary layer
description: The solution climbs through a layer of width eps at the start.
source: Yiğit (2019), problem 3.4.4
parameters:
  eps: { value: 1e-2, min: 5e-3, max: 0.125 }
domain: { x: [0, pi/2] }
equations:
  - eps*y_xxx + y_xx + eps*(y_x^2 + 2*y_x) + y = 1
boundary:
  xmin: [y = 0]
  xmax: [y = 1 - eps/3, y_x = -1 + eps*pi/4]
initial:
  - y = 1 + cos(x) - 2*exp(-x/eps)
grid: { points: 100, replace: [1, 2, -1] }
