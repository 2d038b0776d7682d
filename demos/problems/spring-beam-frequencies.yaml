title: Beam with one end on a spring
description: One clamp can slide against a spring of flexibility v0.
source: De Rosa and Franciosi (1998), table 1
parameters:
  v0: { value: 0.01, min: 0, max: 1 }
domain: { x: [0, 1] }
equations:
  - w_xxxx = lambda*w
boundary:
  xmin: [w + v0*w_xxx = 0, w_x = 0]
  xmax: [w = 0, w_x = 0]
eigenvalue: { name: lambda, count: 3 }
grid: { points: 21 }
