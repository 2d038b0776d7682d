title: Point load projected on one element
description: A clamped beam carries a unit force at 0.8, which the projection gets right to two digits.
source: Tomasiello (2007), tables 3 to 6
loads:
  f: { x: 0.8 }
domain: { x: [0, 1] }
equations:
  - w_xxxx = f
boundary:
  xmin: [w = 0, w_x = 0]
  xmax: [w = 0, w_x = 0]
outputs: { rotation: -w_x, moment: -w_xx, shear: -w_xxx }
grid: { points: 13, nodes: gegenbauer }
