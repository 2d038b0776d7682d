title: Heat equation, a cosine source
description: A steady source warms a cold rod.
source: Yiğit (2019), problem 4.1.2a
domain: { x: [0, 1] }
equations:
  - u_t = u_xx + cos(x)
exact:
  - u = (1 - exp(-t))*cos(x)
initial: exact
boundary: { all: exact }
grid: { points: 80, basis: polynomial }
time: { end: 1, scheme: radau, tolerance: 1e-10 }
