title: Weakly nonlinear initial-value problem
description: All three conditions stand at the start.
source: Yiğit (2019), problem 3.4.5
parameters:
  eps: { value: 2^-3, min: 0, max: 1 }
domain: { x: [0, 1] }
equations:
  - y_xxx + y_xx + eps*(y_x^2 + y) = eps*exp(-2*x)
boundary:
  xmin: [y = 2, y_x = -1, y_xx = 1]
initial:
  - y = 1 + exp(-x)
grid: { points: 20, replace: [1, 2, -1] }
