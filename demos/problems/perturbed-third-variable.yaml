title: Perturbed third-order problem with a variable coefficient
description: The wavelength of the oscillation shortens along the interval.
source: Yiğit (2019), problem 3.4.2
parameters:
  eps: { value: 2^-9, min: 2^-9, max: 0.125 }
domain: { x: [0, 1] }
equations:
  - eps*y_xxx + (1 + x/2)*y_x - y/2 = 0
boundary:
  xmin: [y = 0.6, y_x = 0.23]
  xmax: [y = 0.9]
grid: { points: 50 }
