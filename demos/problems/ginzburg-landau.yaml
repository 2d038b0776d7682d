title: Ginzburg-Landau with a source
description: A cubic reaction whose source keeps the solution a straight line.
source: Yiğit (2019), problem 4.5
domain: { x: [0, 1] }
equations:
  - u_t = u_xx + u - u^3 + x*(1 - t + x^2*t^3)
exact:
  - u = x*t
initial: exact
boundary: { all: exact }
grid: { points: 80, basis: polynomial }
time: { end: 0.917, scheme: radau, tolerance: 1e-10 }
