title: Patch load projected on one element
description: A propped cantilever carries a unit load on its outer half.
source: Tomasiello (2007), tables 1, 2 and 6
loads:
  f: { x: [0.5, 1] }
domain: { x: [0, 1] }
equations:
  - w_xxxx = f
boundary:
  xmin: [w = 0, w_x = 0]
  xmax: [w = 0, w_xx = 0]
outputs: { rotation: -w_x, moment: -w_xx, shear: -w_xxx }
grid: { points: 12, nodes: gegenbauer }
