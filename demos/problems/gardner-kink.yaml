title: KdV-mKdV, kink
description: A kink with its speed and height corrected, on a basis that can hold the background.
source: Yağmurlu, Uçar and Başhan (2019)
parameters: { p: -1, q: -1, c: -0.1 }
define:
  z: x + (p^2/(4*q) - c)*t
domain: { x: [-50, 50] }
equations:
  - u_t + (p*u + q*u^2)*u_x + u_xxx = 0
exact:
  - u = -p/(2*q) + sqrt(3*c/q)*tanh(sqrt(-c/2)*z)
initial: exact
boundary: { xmin: exact, xmax: [exact, u_x = exact] }
grid: { points: 201, basis: quintic }
time: { end: 4, step: 0.01, scheme: rk4 }
