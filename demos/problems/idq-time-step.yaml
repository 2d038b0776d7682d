title: Compressed beam for time elements
description: The highest of these four frequencies sets the length of an element in time.
source: Tomasiello (2007), section 7
parameters: { sigma: 0.09 }
domain: { x: [0, 1] }
equations:
  - w_xxxx + sigma*w_xx = lambda*w
boundary:
  xmin: [w = 0, w_xx = 0]
  xmax: [w = 0, w_xx = 0]
eigenvalue: { name: lambda, count: 4 }
grid: { points: 8, nodes: gegenbauer }
