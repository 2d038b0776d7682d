title: Graded rod, decay
description: Heat flows in a graded material and leaks away, between given end values.
source: Yiğit (2019), problem 4.2.1
parameters:
  alpha: { value: 1, min: 0, max: 3 }
domain: { x: [0, 1] }
equations:
  - u_t = u_xx + alpha*u_x - u
exact:
  - u = exp(-x - alpha*t) + (x + alpha*t)*exp(-t)
initial: exact
boundary: { all: exact }
grid: { points: 30, basis: polynomial }
time: { end: 1, scheme: radau, tolerance: 1e-10 }
