title: Simply supported beam, squared frequencies
description: The exact eigenvalues are the fourth powers of the multiples of pi.
source: Saeed (2012), table 1.2
domain: { x: [0, 1] }
equations:
  - w_xxxx = lambda*w
boundary:
  xmin: [w = 0, w_xx = 0]
  xmax: [w = 0, w_xx = 0]
eigenvalue: { name: lambda, count: 5 }
grid: { points: 15 }
