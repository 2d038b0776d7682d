title: Compressed cantilever on elastic supports
description: The lowest squared frequency falls to zero at the buckling load, 4.070049.
source: De Rosa and Franciosi (1998), table 2
parameters:
  p: { value: 2, min: 0, max: 4.07 }
  v1: 0.5
  r1: 1e5
domain: { x: [0, 1] }
equations:
  - w_xxxx + p*w_xx = lambda*w
boundary:
  xmin: [w = 0, w_x = 0]
  xmax: [w - v1*(w_xxx + p*w_x) = 0, w_x + r1*w_xx = 0]
eigenvalue: { name: lambda, count: 1 }
grid: { points: 13 }
