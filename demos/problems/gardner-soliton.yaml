title: KdV-mKdV, soliton
description: A solitary wave of the combined equation travels at unit speed.
source: Yağmurlu, Uçar and Başhan (2019)
domain: { x: [-30, 70] }
equations:
  - u_t + 6*(u + u^2)*u_x + u_xxx = 0
exact:
  - u = 1/(1 + sqrt(2)*cosh(x - t))
initial: exact
boundary: { xmin: exact, xmax: [exact, u_x = exact] }
grid: { points: 301, basis: quintic }
time: { end: 35, step: 0.005, scheme: rk4 }
