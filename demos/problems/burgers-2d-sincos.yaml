title: Coupled Burgers flow from sine and cosine
description: The boundary keeps its initial values, and layers form at the outflow sides.
source: Shukla, Tamsir, Srivastava and Kumar (2014), problem 4.2
parameters:
  Re: { value: 50, min: 10, max: 500 }
define:
  U: sin(pi*x) + cos(pi*y)
  V: x + y
domain: { x: [0, 0.5], y: [0, 0.5] }
equations:
  - u_t + u*u_x + v*u_y = lap(u)/Re
  - v_t + u*v_x + v*v_y = lap(v)/Re
initial: [u = U, v = V]
boundary:
  all: [u = U, v = V]
grid: { points: 21, basis: modified-cubic }
time: { end: 0.625, step: 1e-4, scheme: ssp-rk54 }
