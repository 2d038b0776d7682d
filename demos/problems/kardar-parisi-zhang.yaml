title: Kardar-Parisi-Zhang
description: An interface grows along its normal under random deposition. Its hills merge and its width grows, while over short distances it is a random walk.
source: Kardar, Parisi and Zhang (1986)
parameters:
  nu: { value: 1, min: 0.8, max: 2 }
  lambda: { value: 1.5, min: 0, max: 1.5 }
  D: { value: 1, min: 0, max: 1 }
define:
  level: integral(h)/integral(1)
domain: { x: [0, 256] }
periodic: [x]
equations:
  - h_t = nu*h_xx + lambda/2*h_x^2 + sqrt(2*D)*noise()
initial:
  - h = 0
outputs:
  relief: h - level
  width: sqrt(integral((h - level)^2)/integral(1))
seed: 1
grid: { points: 512 }
time: { end: 200 }
