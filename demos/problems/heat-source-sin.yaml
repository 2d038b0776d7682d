title: Heat equation, a sine source
description: A steady source turns a cosine into a sine.
source: Yiğit (2019), problem 4.1.2b
domain: { x: [0, pi] }
equations:
  - u_t = u_xx + sin(x)
exact:
  - u = (1 - exp(-t))*sin(x) + exp(-t)*cos(x)
initial: exact
boundary: { all: exact }
grid: { points: 80, basis: polynomial }
time: { end: 1, scheme: radau, tolerance: 1e-10 }
