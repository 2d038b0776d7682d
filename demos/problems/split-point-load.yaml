title: Point load between two elements
description: Two elements of five nodes that meet under the load are exact for a clamped beam.
source: Tomasiello (2007), table 3, with the element split
domain: { x: [0, 1] }
equations:
  - w_xxxx = 0
boundary:
  xmin: [w = 0, w_x = 0]
  xmax: [w = 0, w_x = 0]
joins:
  - at: 0.8
    continuous: [w, w_x, w_xx]
    jump: [w_xxx = 1]
outputs: { rotation: -w_x, moment: -w_xx, shear: -w_xxx }
grid: { points: 5 }
