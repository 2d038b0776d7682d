title: Clamped beam on Gegenbauer nodes
description: Twelve nodes give the lowest frequency to seven digits.
source: Tomasiello (2007), tables 7 to 10
domain: { x: [0, 1] }
equations:
  - w_xxxx = lambda*w
boundary:
  xmin: [w = 0, w_x = 0]
  xmax: [w = 0, w_x = 0]
eigenvalue: { name: lambda, count: 4 }
grid: { points: 12, nodes: gegenbauer }
