title: Free square plate, from its equation
description: Three rigid motions come first, and then the square of 13.468.
source: Shu and Chen (1999), table 9
parameters: { nu: 0.3 }
domain: { x: [0, 1], y: [0, 1] }
equations:
  - w_xxxx + 2*w_xxyy + w_yyyy = lambda*w
boundary:
  xmin: [w_xx + nu*w_yy = 0, w_xxx + (2 - nu)*w_xyy = 0]
  xmax: [w_xx + nu*w_yy = 0, w_xxx + (2 - nu)*w_xyy = 0]
  ymin: [w_yy + nu*w_xx = 0, w_yyy + (2 - nu)*w_xxy = 0]
  ymax: [w_yy + nu*w_xx = 0, w_yyy + (2 - nu)*w_xxy = 0]
eigenvalue: { name: lambda, count: 8 }
grid: { points: 15 }
