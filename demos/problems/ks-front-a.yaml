title: Kuramoto-Sivashinsky, a front with a ripple
description: An exact front travels at speed 5.
source: Yiğit (2019), problem 4.3.1a
define:
  T: tanh(sqrt(11/19)*(x - 5*t + 12)/2)
domain: { x: [-30, 30] }
equations:
  - u_t + u*u_x + u_xx + u_xxxx = 0
exact:
  - u = 5 + 15/19*sqrt(11/19)*(11*T^3 - 9*T)
initial: exact
boundary: { all: [exact, u_x = exact] }
grid: { points: 120, basis: polynomial }
time: { end: 2, scheme: radau, tolerance: 1e-8 }
