title: Plate with two clamped and two simple edges
description: The nodes are stretched towards the edges, by another amount along each axis.
source: Shu and Chen (1999), tables 7 and 8
parameters: { row: 2 }
domain: { x: [0, 1], y: [0, 1] }
equations:
  - w_xxxx + 2*w_xxyy + w_yyyy = lambda*w
boundary:
  all: [w = 0, w_nn = 0]
  xmin: [w = 0, w_n = 0]
  xmax: [w = 0, w_n = 0]
eigenvalue: { name: lambda, count: 5 }
grid: 
  points: 15
  nodes:
    x: { name: stretched, alpha: 0.8 }
    y: { name: stretched, alpha: 0.4 }
  replace: { x: [1, row, -row, -1] }
