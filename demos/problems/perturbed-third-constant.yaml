title: Singularly perturbed third-order problem
description: The solution oscillates with a wavelength of the order of the root of eps.
source: Yiğit (2019), problem 3.4.1
parameters:
  eps: { value: 2^-9, min: 2^-9, max: 0.125 }
domain: { x: [0, 1] }
equations:
  - eps*y_xxx + 4*y_x - 4*y = x^2
boundary:
  xmin: [y = 0.5, y_x = 0.5]
  xmax: [y = 1.47]
grid: { points: 50 }
