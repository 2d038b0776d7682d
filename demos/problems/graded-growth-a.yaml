title: Graded rod, growth of a falling profile
description: A source that grows with time heats a strongly graded rod.
source: Yiğit (2019), problem 4.2.2a
domain: { x: [0, 1] }
equations:
  - u_t = u_xx + u_x + 2*t*u
exact:
  - u = exp(t^2 - x)
initial: exact
boundary: { all: exact }
grid: { points: 40, basis: polynomial }
time: { end: 1, scheme: radau, tolerance: 1e-10 }
