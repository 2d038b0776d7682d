title: Plate frequency by G-splines
description: The lowest squared frequency of a simply supported square is 4 pi^4.
source: Saeed (2012), tables 3.1 and 3.2
domain: { x: [0, 1], y: [0, 1] }
equations:
  - w_xxxx + 2*w_xxyy + w_yyyy = lambda*w
boundary:
  all: [w = 0, w_nn = 0]
eigenvalue: { name: lambda, count: 1 }
grid: { points: 21, basis: { name: g-spline, order: 5 } }
