title: Beam frequency by G-splines
description: The lowest squared frequency of a simply supported beam is the fourth power of pi.
source: Saeed (2012), tables 2.3 and 2.4
domain: { x: [0, 1] }
equations:
  - w_xxxx = lambda*w
boundary:
  xmin: [w = 0, w_xx = 0]
  xmax: [w = 0, w_xx = 0]
eigenvalue: { name: lambda, count: 1 }
grid: { points: 21, basis: { name: g-spline, order: 5 } }
