title: Fourth-order problem with a boundary layer
description: Dropping three of the four equations inside the layer makes the error far smaller.
source: Yiğit (2019), problem 3.4.3
parameters:
  eps: { value: 1e-3, min: 1e-3, max: 0.1 }
define:
  k: 4/eps
  B: -1/(4*(1 - exp(-k)))
  P: -(1 + B)*x^2/2 - x^3/24 + B*exp(-k*x)/k^2
  P0: B/k^2
  P1: -(1 + B)/2 - 1/24 + B*exp(-k)/k^2
domain: { x: [0, 1] }
equations:
  - -eps*y_xxxx - 4*y_xxx = 1
boundary:
  xmin: [y = 1, y_xx = -1]
  xmax: [y = 1, y_xx = -1]
exact:
  - y = 1 + P - (1 - x)*P0 - x*P1
grid: { points: 50, replace: [1, 2, 3, -1] }
