title: Heat equation, a sine
description: Half a wave decays between cold ends.
source: Yiğit (2019), problem 4.1.1
domain: { x: [0, pi] }
equations:
  - u_t = u_xx
exact:
  - u = exp(-t)*sin(x)
initial: exact
boundary: { all: exact }
grid: { points: 40, basis: polynomial }
time: { end: 1, scheme: radau, tolerance: 1e-10 }
