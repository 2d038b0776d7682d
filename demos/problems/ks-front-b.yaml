title: Kuramoto-Sivashinsky, a monotone front
description: With the second derivative damping, an exact front falls without a ripple.
source: Yiğit (2019), problem 4.3.1b
define:
  T: tanh((x - 5*t + 25)/(2*sqrt(19)))
domain: { x: [-50, 50] }
equations:
  - u_t + u*u_x - u_xx + u_xxxx = 0
exact:
  - u = 5 + 15*(T^3 - 3*T)/19^1.5
initial: exact
boundary: { all: [exact, u_x = exact] }
grid: { points: 60, basis: polynomial }
time: { end: 1, scheme: radau, tolerance: 1e-8 }
