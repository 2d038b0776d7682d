title: Graded rod, growth of a rising profile
description: A source that grows with time heats a weakly graded rod.
source: Yiğit (2019), problem 4.2.2b
parameters: { alpha: 0.001 }
domain: { x: [0, 1] }
equations:
  - u_t = u_xx + alpha*u_x + 2*t*u
exact:
  - u = exp(x + (1 + alpha)*t + t^2)
initial: exact
boundary: { all: exact }
grid: { points: 40, basis: polynomial }
time: { end: 1, scheme: radau, tolerance: 1e-10 }
